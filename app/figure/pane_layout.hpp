#pragma once

#include <vector>

#include "gui/workspace.hpp"

namespace billow {

/// Shares `whole` among `count` panes, whose pictures are `aspect` times as wide as they are high.
/// An `enlarged` one takes most of it, and the others stand beside it.
std::vector<Rect> lay_out_panes(const Rect& whole, std::size_t count, float aspect,
                                Arrangement arrangement, std::optional<std::size_t> enlarged,
                                float gap);

}  // namespace billow
