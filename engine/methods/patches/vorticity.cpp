#include "methods/patches/vorticity.hpp"

#include <cmath>
#include <limits>

#include "grid/calculus.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/patches/vorticity.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

/// Reads and writes whole vectors, past `count` if need be.
void round_values(const float* values, int count, Rounding rounding, std::int16_t* out) {
  const hn::Rebind<std::int16_t, Floats> shorts;
  for (int i = 0; i < count; i += lanes) {
    const Vec steps = hn::Clamp(load(values + i) * splat(rounding.steps_per_unit),
                                splat(-rounding.most_steps), splat(rounding.most_steps));
    hn::StoreU(hn::DemoteTo(shorts, hn::NearestInt(steps)), shorts, out + i);
  }
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(round_values);

namespace {

/// Reads whole vectors, but writes `count` values alone.
void round_row(const float* values, int count, Rounding rounding, std::int16_t* out) {
  RowBuffer<std::int16_t, 3> rounded;
  HWY_DYNAMIC_DISPATCH(round_values)(values, count, rounding, rounded.data());
  std::copy_n(rounded.data(), count, out);
}

}  // namespace

Rounding Rounding::finest(float source_peak, std::int64_t patch_values) {
  // The source takes up to n steps and a seam 2n, so no difference exceeds 3n.
  const double room = std::numeric_limits<std::int32_t>::max() / static_cast<double>(patch_values);
  const auto steps = static_cast<float>(std::floor(std::sqrt(room) / 3));
  return {steps / std::max(source_peak, 1e-20F), 2 * steps};
}

void compute_vorticity(const FaceField& velocity, const Region& region, Vorticity& vorticity) {
  region.for_each([&](const Span& whole) {
    const Span span = whole.clipped(vorticity.edges());
    vorticity_row(velocity, span, vorticity.at(span.start));
  });
}

void compute_vorticity(const FaceField& velocity, const Region& region, Rounding rounding,
                       RoundedVorticity& vorticity) {
  region.for_each([&](const Span& whole) {
    const Span span = whole.clipped(vorticity.edges());
    const int count = span.length * vorticity.components();
    RowBuffer<float, 3> exact;
    vorticity_row(velocity, span, exact.data());
    std::fill_n(exact.data() + count, widest_vector, 0.0F);
    round_row(exact.data(), count, rounding, vorticity.at(span.start));
  });
}

Rounding round_vorticity(const Vorticity& exact, std::int64_t patch_values,
                         RoundedVorticity& rounded) {
  const Region rows(exact.edges());
  const int count = exact.edges().size().x * exact.components();
  const auto largest = rows.fold<float>(
      [&](const Span& row) { return peak(exact.at(row.start), count); }, larger_peak);
  const Rounding rounding = Rounding::finest(largest, patch_values);
  rows.for_each([&](const Span& row) {
    round_row(exact.at(row.start), count, rounding, rounded.at(row.start));
  });
  return rounding;
}

}  // namespace billow
#endif
