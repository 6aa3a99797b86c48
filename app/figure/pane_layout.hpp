#pragma once

#include <vector>

#include "figure/projection.hpp"

namespace billow {

/// How the panes share their room. `automatic` makes their pictures as large as it can.
enum class Arrangement : std::uint8_t { automatic, row, column };

struct PaneLayout {
  Arrangement arrangement = Arrangement::automatic;
  /// This pane takes most of the room, and the others stand beside it.
  std::optional<std::size_t> enlarged;
  float gap = 0;
};

/// Shares `whole` among the panes of a view, and returns the projection of each. Runs that have
/// their sources with them stand in columns.
std::vector<Projection> lay_out_panes(const View& view, const Viewpoint& viewpoint,
                                      const Rect& whole, const PaneLayout& layout);

}  // namespace billow
