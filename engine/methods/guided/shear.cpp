#include "methods/guided/shear.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/guided/shear.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

template <int D>
void shear_span(const FaceField& detail, const FaceField& whole, float duration, const Span span,
                FaceField& result) {
  const Index start = detail.grid().index(span.start);
  const Strides step = detail.grid().strides();
  const auto d = detail.pointers(start);
  const auto u = whole.pointers(start);
  const auto out = result.pointers(start);
  for (int x = 0; x < span.length; x += lanes) {
    for (int c = 0; c < D; ++c) {
      const auto target = [&](Index offset) HWY_ATTR {
        return load(u[c] + x + offset) - load(d[c] + x + offset);
      };
      Vec sum = zero();
      for (int a = 0; a < D; ++a) {
        // Component a of the detail, on the faces of component c.
        const float* here = d[a] + x;
        const float* behind = here - step[c];
        const Vec speed = a == c ? load(here)
                                 : splat(0.25F) * (load(here) + load(here + step[a]) +
                                                   load(behind) + load(behind + step[a]));
        sum = hn::MulAdd(speed, target(step[a]) - target(-step[a]), sum);
      }
      store(hn::NegMulAdd(splat(duration / 2), sum, load(d[c] + x)), out[c] + x, span.length - x);
    }
  }
}

void add_shear_production(const FaceField& detail, const FaceField& whole, float duration,
                          const Region& region, FaceField& result) {
  const Grid& grid = detail.grid();
  const Box inner = grid.cells().grown(grid.each_axis(-1));
  region.for_each([&](const Span& all) {
    const Span span = all.clipped(inner);
    // At the sides of the grid the shear is unknown.
    for (int axis = 0; span.length < all.length && axis < grid.dim(); ++axis)
      std::copy_n(&detail[axis][all.start], all.length, &result[axis][all.start]);
    with_dimension(grid.dim(),
                   [&](auto dim) { shear_span<dim()>(detail, whole, duration, span, result); });
    for (const ivec3 end : {all.start, all.start + (all.length - 1) * unit(0)}) {
      for (int axis = 0; axis < grid.dim(); ++axis) result[axis][end] = detail[axis][end];
    }
  });
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(add_shear_production);

void add_shear_production(const FaceField& detail, const FaceField& whole, float duration,
                          const Region& region, FaceField& result) {
  HWY_DYNAMIC_DISPATCH(add_shear_production)(detail, whole, duration, region, result);
}

}  // namespace billow
#endif
