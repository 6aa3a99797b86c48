#include "import/play/smoke_extent.hpp"

#include "grid/calculus.hpp"

namespace billow {

SmokeExtent::SmokeExtent(const Field& density, std::span<const Channel> channels)
    : rows(Grid(2, {density.samples().hi.y, density.samples().hi.z, 1})) {
  const Region cells(density.samples());
  const auto add = [&](const Field& values) {
    constexpr float faintest = 1e-4F;  // This is a share of the peak.
    const float least = faintest * peak(values, cells);
    const auto is_filled = [least](float value) { return std::abs(value) > least; };
    const auto of_row = [&](const Span& row) -> Box {
      const std::span all(&values[row.start], row.length);
      const auto count = static_cast<float>(std::ranges::count_if(all, is_filled));
      if (count == 0) return {};
      float& most = rows[{row.start.y, row.start.z, 0}];
      most = std::max(most, count);
      const auto first = std::ranges::find_if(all, is_filled) - all.begin();
      const auto end = all.rend() - std::find_if(all.rbegin(), all.rend(), is_filled);
      return {row.start + ivec3(first, 0, 0), row.start + ivec3(end, 1, 1)};
    };
    bounds = united(bounds, cells.fold<Box>(of_row, united));
  };
  add(density);
  for (const Channel& channel : channels) add(channel.values);
}

}  // namespace billow
