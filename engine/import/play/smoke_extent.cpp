#include "import/play/smoke_extent.hpp"

#include "grid/calculus.hpp"
#include "grid/extent.hpp"

namespace billow {

float faintest_in(const Field& values) {
  constexpr float share_of_peak = 1e-4F;
  return share_of_peak * peak(values);
}

SmokeExtent::SmokeExtent(const Field& density, std::span<const Channel> channels)
    : rows(Grid(2, {density.samples().hi.y, density.samples().hi.z, 1})) {
  const auto add = [&](const Field& values) {
    const float least = faintest_in(values);
    const Box filled = bounds_above(values, least);
    bounds = united(bounds, filled);
    const float halo = 0.03F * peak(values);
    const auto beyond_halo = Region(filled).fold<double>([&](const Span& row) {
      const auto count_above = [&](float level) {
        return std::ranges::count_if(std::span(&values[row.start], row.length),
                                     [&](float value) { return std::abs(value) > level; });
      };
      float& most = rows[{row.start.y, row.start.z, 0}];
      most = std::max(most, static_cast<float>(count_above(least)));
      return static_cast<double>(count_above(halo));
    });
    cells_without_halo = std::max(cells_without_halo, beyond_halo);
  };
  add(density);
  for (const Channel& channel : channels) add(channel.values);
}

}  // namespace billow
