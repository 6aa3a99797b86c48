#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "grid/packed.hpp"

namespace billow {

/// A named scalar that the flow carries beside the density, such as a dye or a temperature.
struct Channel {
  std::string name;
  Field values;
};

// These channels mean more to Billow than their values. All but the dye have Blender's names.
inline constexpr std::string_view flame_name = "flame";
inline constexpr std::string_view temperature_name = "temperature";
inline constexpr std::string_view fuel_name = "fuel";
inline constexpr std::string_view dye_name = "dye";
/// The smoke's linear colour, multiplied by its density.
inline constexpr std::array<std::string_view, 3> colour_names{"color_r", "color_g", "color_b"};

/// Programs differ in what they call it.
inline bool is_flame(std::string_view name) {
  constexpr std::array<std::string_view, 6> names{flame_name, "flames", "fire",
                                                  "Flame",    "Flames", "Fire"};
  return std::ranges::count(names, name) > 0;
}

inline bool is_colour(std::string_view name) { return std::ranges::count(colour_names, name) > 0; }

/// Returns the place of the channel with that name, if there is one.
inline std::optional<std::size_t> index_of(std::span<const Channel> channels,
                                           std::string_view name) {
  const auto found = std::ranges::find(channels, name, &Channel::name);
  if (found == channels.end()) return std::nullopt;
  return static_cast<std::size_t>(found - channels.begin());
}

/// Returns the values of the channel with that name, or null.
inline const Field* find_channel(std::span<const Channel> channels, std::string_view name) {
  const std::optional<std::size_t> index = index_of(channels, name);
  return index ? &channels[*index].values : nullptr;
}

inline const Field* find_flame(std::span<const Channel> channels) {
  const auto found = std::ranges::find_if(channels, is_flame, &Channel::name);
  return found != channels.end() ? &found->values : nullptr;
}

/// Makes a channel of zeros for each name.
inline std::vector<Channel> make_channels(std::span<const std::string> names, const Grid& grid) {
  std::vector<Channel> channels;
  for (const std::string& name : names) channels.push_back({name, Field(grid)});
  return channels;
}

/// A copy of the part of a channel that lies in a region.
struct PackedChannel {
  std::string name;
  PackedField values;

  void archive(Archive& archive) { archive(name, values); }
};

}  // namespace billow
