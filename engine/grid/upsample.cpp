#include "grid/upsample.hpp"

#include <cmath>

#include "grid/calculus.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "grid/upsample.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

void blend_rows(const float* const* rows, const float* weights, int count, int length, float* out,
                const float* addend) {
  for (int x = 0; x < length; x += lanes) {
    Vec sum = zero();
    for (int i = 0; i < count; ++i) sum = hn::MulAdd(splat(weights[i]), load(rows[i] + x), sum);
    store(addend != nullptr ? sum + load(addend + x) : sum, out + x, length - x);
  }
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {
namespace {

HWY_EXPORT(blend_rows);

/// The weights of fine sample `i` on an axis of `cells` coarse cells. Beyond the ends the edge
/// cell repeats: its value for cells, and its slope for faces, so that divergence stays zero there.
Upsampler::Taps taps_of(int i, int cells, int factor, bool on_faces) {
  const auto cell_at = [&](int fine) { return std::min(std::max(fine, 0) / factor, cells - 1); };
  const int reach = factor / 2;
  Upsampler::Taps taps{.first = cell_at(i - reach), .count = 1, .weights = {}};
  const auto add = [&](int sample, double weight) {
    if (weight == 0) return;
    taps.weights.at(sample - taps.first) += static_cast<float>(weight);
    taps.count = std::max(taps.count, sample - taps.first + 1);
  };
  for (int j = i - reach; j <= i + reach; ++j) {
    const bool box_ends_here = factor % 2 == 0 && std::abs(j - i) == reach;
    const double weight = (box_ends_here ? 0.5 : 1.0) / factor;
    const int cell = cell_at(j);
    const double along = on_faces ? static_cast<double>(j) / factor - cell : 0;
    add(cell, weight * (1 - along));
    add(cell + 1, weight * along);
  }
  return taps;
}

}  // namespace

Upsampler::Upsampler(const Grid& coarse, const Grid& fine, int factor, int stagger)
    : factor_(factor),
      scale_(stagger == centred ? 1.0F : static_cast<float>(factor)),
      widened_(Grid(fine.dim(), {fine.size().x, coarse.size().y, coarse.size().z}), stagger),
      filled_(widened_.samples().volume() / widened_.samples().hi.x) {
  for (int axis = 0; axis < 3; ++axis) {
    taps_[axis].resize(fine.samples(stagger).hi[axis]);
    if (axis >= fine.dim()) continue;
    for (int i = 0; Taps & taps : taps_[axis]) {
      taps = taps_of(i++, coarse.size()[axis], factor, axis == stagger);
    }
  }
}

void Upsampler::load(const Field& coarse) {
  const ivec3 size = widened_.samples().size();
  constexpr int rows_per_task = 64;
  parallel_for(size.y * size.z, rows_per_task, [&](int row) {
    const ivec3 start(0, row % size.y, row / size.y);
    const float* in = &coarse[start];
    float* out = &widened_[start];
    // Only the stretch of a row between its zeros costs anything.
    int begin = 0;
    int end = coarse.samples().hi.x;
    if (peak(in, end) == 0) end = 0;
    while (begin < end && in[begin] == 0) ++begin;
    while (begin < end && in[end - 1] == 0) --end;
    auto& [first, last] = filled_[row];
    std::fill(out + first, out + last, 0.0F);
    first = std::max((begin - 2) * factor_, 0);
    last = end > 0 ? std::min((end + 2) * factor_, size.x) : 0;
    for (int x = first; x < last; ++x) {
      const Taps& taps = taps_[0][x];
      float sum = 0;
      for (int i = 0; i < taps.count; ++i) sum += taps.weights[i] * in[taps.first + i];
      out[x] = scale_ * sum;
    }
  });
}

void Upsampler::read(const Span& span, float* out, const float* addend) const {
  const Taps& in_y = taps_[1][span.start.y];
  const Taps& in_z = taps_[2][span.start.z];
  std::array<const float*, 9> rows{};
  std::array<float, 9> weights{};
  int count = 0;
  for (int k = 0; k < in_z.count; ++k) {
    for (int j = 0; j < in_y.count; ++j, ++count) {
      rows[count] = &widened_[{span.start.x, in_y.first + j, in_z.first + k}];
      weights[count] = in_y.weights[j] * in_z.weights[k];
    }
  }
  HWY_DYNAMIC_DISPATCH(blend_rows)(rows.data(), weights.data(), count, span.length, out, addend);
}

VelocityUpsampler::VelocityUpsampler(const Grid& coarse, const Grid& fine, int factor) {
  for (int axis = 0; axis < fine.dim(); ++axis) {
    components_[axis] = Upsampler(coarse, fine, factor, axis);
  }
}

void VelocityUpsampler::load(const FaceField& coarse) {
  for (int axis = 0; axis < coarse.dim(); ++axis) components_[axis].load(coarse[axis]);
}

void VelocityUpsampler::write(const Region& region, FaceField& fine,
                              const FaceField* addend) const {
  region.for_each([&](const Span& whole) {
    for (int axis = 0; axis < fine.dim(); ++axis) {
      const Span span = whole.clipped(fine[axis].samples());
      if (span.length == 0) continue;
      components_[axis].read(span, &fine[axis][span.start],
                             addend != nullptr ? &(*addend)[axis][span.start] : nullptr);
    }
  });
}

FaceField upsampled(const FaceField& coarse, const Grid& fine, int factor) {
  VelocityUpsampler upsampler(coarse.grid(), fine, factor);
  upsampler.load(coarse);
  FaceField result(fine);
  upsampler.write(Region(fine.all_samples()), result);
  return result;
}

}  // namespace billow
#endif
