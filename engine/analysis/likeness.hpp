#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "grid/field.hpp"

namespace billow {

/// How smoke looks, whatever its shape, by the names of `look_figures`. docs/compare.md defines
/// them. It is empty without smoke, and has no crown once the smoke's top has left the domain.
using Description = std::map<std::string_view, double>;

inline constexpr std::array<std::string_view, 7> look_figures{
    "relief_1", "relief_2", "relief_3", "crisp", "veil", "streak", "crown"};

inline std::optional<double> figure_in(const Description& look, std::string_view name) {
  return look.contains(name) ? std::optional(look.at(name)) : std::nullopt;
}

Description describe_look(const Field& density);
/// Each figure is the mean over those that have it.
Description mean_of(std::span<const Description> descriptions);

/// The RMS of the logarithms of the ratios of the figures that both have, so 0.1 is about 10 % in
/// each. There is none if either has no smoke.
std::optional<double> distance_between(const Description& one, const Description& other);

/// The frames, counted from 1, that stand for a run: up to four of its last third.
std::vector<int> telling_frames(int frames);

}  // namespace billow
