#pragma once

#include <array>
#include <glm/mat4x4.hpp>
#include <optional>
#include <string>
#include <vector>

#include "import/find/track.hpp"
#include "import/read/sequence_header.hpp"

namespace billow {

/// Where a dense array lies in its world.
struct DensePlace {
  std::array<std::vector<double>, 3> coordinates;
  std::optional<glm::dmat4> to_world;  ///< It is for cells of the mean size, along rising axes.
};

/// `letters` are the density's axes.
DensePlace place_of(const Track& density, const std::string& letters);

/// Marks the axes that the option `flip` names, or else those whose coordinates fall. Throws
/// `InputError` if it names another.
void take_flips(const std::string& flip, SequenceHeader& header);

}  // namespace billow
