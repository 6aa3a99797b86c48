#include "appearance/difference.hpp"

#include <array>

#include "grid/grid.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "appearance/difference.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

/// Adds the squared differences of `Count` bytes to `sums`, in vectors of `Shorts`.
template <Index Count, class Shorts, class Sums>
HWY_INLINE void add_squares(Shorts shorts, const std::uint8_t* a, const std::uint8_t* b, Sums& sums,
                            Sums& more) {
  const hn::Rebind<std::uint8_t, Shorts> bytes;
  for (Index i = 0; i < Count; i += static_cast<Index>(hn::Lanes(shorts))) {
    const auto difference = hn::PromoteTo(shorts, hn::LoadU(bytes, a + i)) -
                            hn::PromoteTo(shorts, hn::LoadU(bytes, b + i));
    sums = hn::ReorderWidenMulAccumulate(hn::DFromV<Sums>(), difference, difference, sums, more);
  }
}

/// Sums each row as pairs of pixels, which fill a wide vector, and one last pixel, since `Side` is
/// odd.
template <int Side>
int squared_difference(const std::uint8_t* a, int a_width, const std::uint8_t* b, int b_width) {
  constexpr Index bytes = 8;
  constexpr Index radius = Side / 2;
  const hn::CappedTag<std::int32_t, 8> wide;
  const hn::CappedTag<std::int32_t, 4> narrow;
  std::array pairs{hn::Zero(wide), hn::Zero(wide)};
  std::array singles{hn::Zero(narrow), hn::Zero(narrow)};
  for (Index y = -radius; y <= radius; ++y) {
    const std::uint8_t* row_a = a + bytes * (y * a_width - radius);
    const std::uint8_t* row_b = b + bytes * (y * b_width - radius);
    add_squares<2 * radius * bytes>(hn::CappedTag<std::int16_t, 16>(), row_a, row_b, pairs[0],
                                    pairs[1]);
    add_squares<bytes>(hn::CappedTag<std::int16_t, 8>(), row_a + 2 * radius * bytes,
                       row_b + 2 * radius * bytes, singles[0], singles[1]);
  }
  return hn::GetLane(hn::SumOfLanes(wide, pairs[0] + pairs[1])) +
         hn::GetLane(hn::SumOfLanes(narrow, singles[0] + singles[1]));
}

PatchDifference difference_for(int side) {
  return std::array{squared_difference<3>, squared_difference<5>, squared_difference<7>,
                    squared_difference<9>}[side / 2 - 1];
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(difference_for);

PatchDifference patch_difference(int side) { return HWY_DYNAMIC_DISPATCH(difference_for)(side); }

}  // namespace billow
#endif
