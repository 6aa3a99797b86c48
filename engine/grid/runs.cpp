#include "grid/runs.hpp"

#include <algorithm>
#include <array>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "grid/runs.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

int find_edges(const float* values, int length, float threshold, std::int16_t* edges) {
  constexpr unsigned all_lanes = (1U << static_cast<unsigned>(lanes)) - 1;
  int count = 0;
  for (int x = 0; x < length; x += lanes) {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(Floats{}, hn::Abs(load(values + x)) <= splat(threshold), bytes.data());
    const unsigned below = bytes[0] | (lanes > 8 ? unsigned{bytes[1]} << 8U : 0);
    const unsigned bits =
        ~below & all_lanes >> static_cast<unsigned>(std::max(x + lanes - length, 0));
    const unsigned before = bits << 1U | static_cast<unsigned>(count % 2);
    for (unsigned changes = (bits ^ before) & all_lanes; changes != 0; changes &= changes - 1)
      edges[count++] = static_cast<std::int16_t>(x + std::countr_zero(changes));
  }
  if (count % 2 != 0) edges[count++] = static_cast<std::int16_t>(length);
  return count;
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(find_edges);

RunsAbove::RunsAbove(const float* values, int count, float threshold)
    : count_(HWY_DYNAMIC_DISPATCH(find_edges)(values, count, threshold, edges_.data())) {}

}  // namespace billow
#endif
