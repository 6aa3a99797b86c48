#include "methods/patches/bands.hpp"

#include <glm/vec2.hpp>

#include "core/error.hpp"
#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "grid/filter.hpp"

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

void SourceBands::update(const FlowFrame& source, const TransferOptions& options,
                         double target_speed) {
  downsample(source.density, factor_, coarse_density_);
  mask_.update(coarse_density_, options.mask_threshold);
  downsample(source.velocity, factor_, coarse_);
  scale_ = options.source_scale;
  if (const double speed = speed_in_smoke(coarse_density_, coarse_, options.mask_threshold);
      options.match_speed == Toggle::on && speed > 0) {
    constexpr double largest_ratio = 20;
    scale_ *=
        static_cast<float>(std::clamp(target_speed / speed, 1 / largest_ratio, largest_ratio));
  }
  for (Field& faces : coarse_) for_each_cell(faces.samples(), [&](ivec3 p) { faces[p] *= scale_; });
  upsampler_.load(coarse_);

  // The trip to the coarse grid and back blurs with a variance of a quarter of a coarse cell
  // squared.
  const bool is_moved = options.detail_scale > 1;
  if (is_moved) {
    if (!broader_) broader_.emplace(coarse_.grid(), low_.grid(), factor_);
    FaceField smoother = coarse_.clone();
    for (Field& faces : smoother)
      smooth(faces, (options.detail_scale * options.detail_scale - 1) / 2);
    broader_->load(smoother);
  }

  const auto split = [&, gain = options.strength, scale = scale_](const Span& whole) {
    float top_speed = 0;
    for (int axis = 0; axis < low_.dim(); ++axis) {
      const Span span = whole.clipped(low_[axis].samples());
      if (span.length == 0) continue;
      const float* all = &source.velocity[axis][span.start];
      float* low = &low_[axis][span.start];
      float* high = &high_[axis][span.start];
      upsampler_[axis].read(span, low);
      RowBuffer<float> broader;
      if (is_moved) (*broader_)[axis].read(span, broader.data());
      const float* left = is_moved ? broader.data() : low;
      for (int x = 0; x < span.length; ++x) high[x] = gain * (scale * all[x] - left[x]);
      top_speed = larger_peak(top_speed, peak(all, span.length));
    }
    return top_speed;
  };
  require_finite(samples_.fold<float>(split, larger_peak), "the source's velocity");
  mean_square_speed_ = mean_square_in_mask(low_);
  mean_square_detail_ = options.liveliness > 0 ? mean_square_in_mask(high_) : 0;
}

float SourceBands::mean_square_in_mask(const FaceField& band) const {
  const auto sums = mask_.region().fold<glm::dvec2>([&](const Span& span) {
    const float* inside = &mask_.fine()[span.start];
    const auto u = band.pointers(band.grid().index(span.start));
    glm::vec2 squares_and_cells(0);
    for (int x = 0, dim = band.dim(); x < span.length; ++x) {
      float square = 0;
      for (int axis = 0; axis < dim; ++axis) square += u[axis][x] * u[axis][x];
      squares_and_cells += inside[x] * glm::vec2(square, 1);
    }
    return glm::dvec2(squares_and_cells);
  });
  return static_cast<float>(sums.x / std::max(sums.y, 1.0));
}

double speed_in_smoke(const Field& density, const FaceField& velocity, float threshold) {
  double squares = 0;
  double cells = 0;
  for_each_cell(density.samples(), [&](ivec3 cell) {
    if (density[cell] <= threshold) return;
    for (const Field& u : velocity) squares += u[cell] * u[cell];
    ++cells;
  });
  return std::sqrt(squares / std::max(cells, 1.0));
}

}  // namespace billow
