#include "methods/patches/patch_distance.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/patches/patch_distance.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

float patch_distance(const Patch& a, const Patch& b, ivec3 size, int row_step, float limit) {
  constexpr int rows_between_checks = 16;
  const int last = (size.x - 1) / lanes * lanes;
  const Mask tail = first_lanes(size.x - last);
  float total = 0;
  for (int y = 0, z = 0; z < size.z && total < limit;) {
    Vec body = zero();
    Vec ends = zero();
    for (int rows = 0; rows < rows_between_checks && z < size.z; ++z, y -= size.y) {
      for (; y < size.y; y += row_step, ++rows) {
        const float* row_a = a.values + z * a.plane + y * a.row;
        const float* row_b = b.values + z * b.plane + y * b.row;
        Vec row = zero();
        for (int x = 0; x < last; x += lanes) {
          const Vec difference = load(row_a + x) - load(row_b + x);
          row = hn::MulAdd(difference, difference, row);
        }
        const Vec difference = load(row_a + last) - load(row_b + last);
        ends = hn::MulAdd(difference, difference, ends);
        body += row;
      }
    }
    total += sum_of(body + hn::IfThenElseZero(tail, ends));
  }
  return total;
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(patch_distance);

float patch_distance(const Patch& a, const Patch& b, ivec3 size, int row_step, float limit) {
  return HWY_DYNAMIC_DISPATCH(patch_distance)(a, b, size, row_step, limit);
}

}  // namespace billow
#endif
