#include "transfer/patch_distance.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "transfer/patch_distance.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

float patch_distance(const Patch& a, const Patch& b, ivec3 size, float limit) {
  const int last = (size.x - 1) / lanes * lanes;
  const Mask tail = first_lanes(size.x - last);
  float total = 0;
  for (int z = 0; z < size.z && total < limit; ++z) {
    const float* row_a = a.values + z * a.plane;
    const float* row_b = b.values + z * b.plane;
    Vec body = zero();
    Vec ends = zero();
    for (int y = 0; y < size.y; ++y, row_a += a.row, row_b += b.row) {
      for (int x = 0; x < last; x += lanes) {
        const Vec difference = load(row_a + x) - load(row_b + x);
        body = hn::MulAdd(difference, difference, body);
      }
      const Vec difference = load(row_a + last) - load(row_b + last);
      ends = hn::MulAdd(difference, difference, ends);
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

float patch_distance(const Patch& a, const Patch& b, ivec3 size, float limit) {
  return HWY_DYNAMIC_DISPATCH(patch_distance)(a, b, size, limit);
}

}  // namespace billow
#endif
