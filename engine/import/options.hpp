#pragma once

#include <cstdint>
#include <string>

#include "core/toggle.hpp"
#include "formats/volumes/placement.hpp"

namespace billow {

enum class Staggering : std::uint8_t { automatic, faces, centres };
enum class Timing : std::uint8_t { automatic, leading, trailing };
enum class Inside : std::uint8_t { automatic, low, high };

/// Where a flow's files are and how to read them. What is empty, 0 or automatic is detected.
/// docs/parameters.md explains each.
struct ImportOptions {
  std::string path;  ///< Absolute. Empty for the built-in solver.
  std::string density;
  std::string velocity;
  std::string obstacles;
  std::string channels;
  std::string axes;
  std::string flip;
  std::string packed;
  int run = 0;
  Inside obstacle_inside = Inside::automatic;
  UpAxis up_axis = UpAxis::automatic;
  Staggering staggering = Staggering::automatic;
  Timing timing = Timing::automatic;
  Toggle extend = Toggle::automatic;
  Toggle regrid = Toggle::automatic;
  float density_unit = 1;
  float velocity_scale = 0;
  float fps = 0;

  bool operator==(const ImportOptions&) const = default;
};

}  // namespace billow
