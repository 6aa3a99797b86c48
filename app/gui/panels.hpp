#pragma once

#include "gui/workspace.hpp"

// The panels that keep no state of their own. Each fills the ImGui window it is called in.

namespace billow {

inline constexpr float sidebar_width = 23.4F;  ///< In em.

void draw_menu_bar(Workspace& workspace);
/// What the views show, the tools, and pinning.
void draw_view_bar(Workspace& workspace);
void draw_timeline(Workspace& workspace);
void draw_plots(Workspace& workspace);
/// The latest notice or error, over everything else.
void draw_message(Workspace& workspace);

void draw_sidebar(Workspace& workspace);
void draw_scene_tab(Workspace& workspace);
void draw_look_controls(Workspace& workspace);
void draw_regions(Workspace& workspace);
void remove_selected(Workspace& workspace);

void start_tour(Workspace& workspace);
/// A step past the last ends the tour.
void go_to_tour_step(Workspace& workspace, int step);
void draw_tour_card(Workspace& workspace);

}  // namespace billow
