#include "transfer/bands.hpp"

#include <glm/vec2.hpp>

#include "core/error.hpp"
#include "grid/calculus.hpp"
#include "grid/downsample.hpp"

namespace billow {

SourceBands::SourceBands(const Grid& fine, int factor)
    : factor_(factor),
      samples_(fine.all_samples()),
      coarse_density_(fine.coarsened(factor)),
      coarse_(fine.coarsened(factor)),
      upsampler_(fine.coarsened(factor), fine, factor),
      low_(fine),
      high_(fine),
      mask_(fine.coarsened(factor), fine, factor) {}

void SourceBands::update(const FlowFrame& source, float mask_threshold, float gain) {
  downsample(source.density, factor_, coarse_density_);
  mask_.update(coarse_density_, mask_threshold);
  downsample(source.velocity, factor_, coarse_);
  upsampler_.load(coarse_);

  const auto split = [&, gain](const Span& whole) {
    float top_speed = 0;
    for (int axis = 0; axis < low_.dim(); ++axis) {
      const Span span = whole.clipped(low_[axis].samples());
      if (span.length == 0) continue;
      const float* all = &source.velocity[axis][span.start];
      float* low = &low_[axis][span.start];
      float* high = &high_[axis][span.start];
      upsampler_[axis].read(span, low);
      for (int x = 0; x < span.length; ++x) high[x] = gain * (all[x] - low[x]);
      top_speed = larger_peak(top_speed, peak(all, span.length));
    }
    return top_speed;
  };
  require_finite(samples_.fold<float>(split, larger_peak), "the source's velocity");

  const auto sums = mask_.region().fold<glm::dvec2>([&](const Span& span) {
    const float* inside = &mask_.fine()[span.start];
    const auto low = std::as_const(low_).pointers(low_.grid().index(span.start));
    glm::vec2 squares_and_cells(0);
    for (int x = 0, dim = low_.dim(); x < span.length; ++x) {
      float square = 0;
      for (int axis = 0; axis < dim; ++axis) square += low[axis][x] * low[axis][x];
      squares_and_cells += inside[x] * glm::vec2(square, 1);
    }
    return glm::dvec2(squares_and_cells);
  });
  mean_square_speed_ = static_cast<float>(sums.x / std::max(sums.y, 1.0));
}

double SourceBands::bytes_needed(const Grid& fine) {
  return (2 * fine.dim() + 1.5) * sizeof(float) * static_cast<double>(fine.storage());
}

}  // namespace billow
