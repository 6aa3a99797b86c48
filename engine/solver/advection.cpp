#include "solver/advection.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/advection.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"
#include "solver/paths.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

template <int D>
void trace_back(const Field& from, const Box& range, const Paths<D>& paths, const Span span,
                const Decay decay, Field& to) {
  const Ends<D> before(from.grid(), range, span, paths, -1);
  float* out = &to[span.start];
  for (int x = 0; x < span.length; x += lanes)
    store(decay(before.interpolated(from, x)), out + x, span.length - x);
}

template <int D>
void correct(const Field& from, const Box& range, const Field& first_pass, const Paths<D>& paths,
             const Span span, const Decay decay, Field& to) {
  const Ends<D> before(from.grid(), range, span, paths, -1);
  const Ends<D> after(from.grid(), from.samples(), span, paths, 1);
  const float* original = &from[span.start];
  const float* estimate = &first_pass[span.start];
  float* out = &to[span.start];
  for (int x = 0; x < span.length; x += lanes) {
    const auto [least, most] = before.range(from, x);
    // In clear air, which is much of a scalar's region, the clamp leaves no choice.
    if (hn::AllTrue(Floats{}, least == most)) {
      store(decay(least), out + x, span.length - x);
      continue;
    }
    // A point that has left the grid cannot be traced back, so it keeps the first pass's value.
    const Vec error = hn::IfThenElseZero(after.are_inside(x),
                                         load(original + x) - after.interpolated(first_pass, x));
    const Vec corrected = hn::MulAdd(error, splat(0.5F), load(estimate + x));
    store(decay(hn::Clamp(corrected, least, most)), out + x, span.length - x);
  }
}

/// Advects `count` fields together, span by span, while the span's velocities are in cache.
template <int D>
void advect_in(const Field* from, int count, const FaceField& velocity, const Region& region,
               const AdvectionOptions& options, Field* scratch, Field* to) {
  std::array<Box, 3> samples;
  std::array<Box, 3> ranges;
  for (int i = 0; i < count; ++i) {
    samples[i] = from[i].samples();
    ranges[i] = sample_range(from[i], options.open);
  }
  const auto with_paths = [&](const auto& kernel) HWY_ATTR {
    region.for_each([&](const Span& whole) HWY_ATTR {
      for (int i = 0; i < count; ++i) {
        for_each_stretch(whole.clipped(samples[i]), [&](const Span stretch) HWY_ATTR {
          Paths<D> paths;
          find_paths<D>(velocity, options.duration, from[i].stagger(), stretch, paths);
          kernel(i, paths, stretch);
        });
      }
    });
  };
  const bool corrects = options.scheme == Advection::maccormack;
  with_paths([&](int i, const Paths<D>& paths, const Span& stretch) {
    trace_back<D>(from[i], ranges[i], paths, stretch,
                  corrects ? Decay({}, centred) : Decay(options, from[i].stagger()),
                  corrects ? scratch[i] : to[i]);
  });
  if (!corrects) return;
  with_paths([&](int i, const Paths<D>& paths, const Span& stretch) {
    correct<D>(from[i], ranges[i], scratch[i], paths, stretch, Decay(options, from[i].stagger()),
               to[i]);
  });
}

void advect_fields(const Field* from, int count, const FaceField& velocity, const Region& region,
                   const AdvectionOptions& options, Field* scratch, Field* to) {
  (velocity.dim() == 2 ? advect_in<2> : advect_in<3>)(from, count, velocity, region, options,
                                                      scratch, to);
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(advect_fields);

void advect(const Field& from, const FaceField& velocity, const Region& region,
            const AdvectionOptions& options, Field& scratch, Field& to) {
  HWY_DYNAMIC_DISPATCH(advect_fields)(&from, 1, velocity, region, options, &scratch, &to);
}

void advect(const FaceField& from, const FaceField& velocity, const Region& region,
            const AdvectionOptions& options, FaceField& scratch, FaceField& to) {
  const auto kernel = HWY_DYNAMIC_DISPATCH(advect_fields);
  kernel(from.begin(), from.dim(), velocity, region, options, scratch.begin(), to.begin());
}

}  // namespace billow
#endif
