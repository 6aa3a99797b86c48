#pragma once

#include <span>
#include <string>
#include <vector>

#include "grid/packed.hpp"

namespace billow {

/// A named scalar that the flow carries beside the density, such as a dye. It is never negative.
struct Channel {
  std::string name;
  Field values;
};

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
