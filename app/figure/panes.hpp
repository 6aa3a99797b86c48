#pragma once

#include "figure/overlays.hpp"

namespace billow {

/// Draws the lit volume or the slice of the pane at a place, into an area.
using DrawPicture = FunctionRef<void(std::size_t place, const Projection&, const Rect& area)>;

struct PaneStyle {
  Guides guides;
  float wipe = 0.5F;  ///< The pinned run has this share of a pane's width.
  bool labels = true;
  float button_room = 0;  ///< A name leaves this many pixels free at the top right.
};

/// Draws one pane with its overlays, its wipe and its name.
void draw_pane(Drawing& drawing, const View& view, std::size_t place, const Viewpoint& viewpoint,
               const Rect& area, const PaneStyle& style, DrawPicture draw_picture);

}  // namespace billow
