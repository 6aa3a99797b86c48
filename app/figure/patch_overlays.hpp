#pragma once

#include "figure/projection.hpp"

namespace billow {

/// Draws the lattice over a result, or over a source the places that it is copied from.
void draw_patches(Drawing& drawing, const View& view, std::size_t place,
                  const Projection& projection);

/// The colours of the errors span this range. There is none if the live run has no patches.
std::optional<float> error_range(const View& view);

/// The cages of a frame of `method=library`, each as faint as its patch; nothing for other methods.
/// A slice shows those that it cuts near their middle.
void draw_cages(Drawing& drawing, const Frame& frame, const Projection& projection);

/// Returns a box of fine cells in the cells of a result's pane.
Box in_result(const Box& fine, const Frame& frame, const Projection& result);

}  // namespace billow
