#pragma once

#include "gui/workspace.hpp"

// The panels that keep no state of their own. Each fills the ImGui window it is called in.

namespace billow {

void draw_menu_bar(Workspace& workspace);
/// Draws the bar with the view modes, the tools and the pin buttons.
void draw_view_bar(Workspace& workspace);
/// Draws its buttons for the stages of the result's velocity.
void draw_stages(Workspace& workspace);
void draw_timeline(Workspace& workspace);
/// Shows the pins in that way, or no longer if they are shown so.
void toggle_pins(Workspace& workspace, PinDisplay display);
void draw_plots(Workspace& workspace);
/// Lets the user choose two panes, and shows what `billow compare` would say of them.
void draw_pane_figures(Workspace& workspace);
/// Returns the place of the first or the second of those, or of another if that has gone.
std::size_t place_to_measure(const Workspace& workspace, const View& view, std::size_t side);
/// Draws the latest notice or error over everything else.
void draw_message(Workspace& workspace);

void draw_sidebar(Workspace& workspace);
void draw_scene_tab(Workspace& workspace);
void draw_look_controls(Workspace& workspace);
/// Shows the exemplar and its matte, and lets the user pick the frames of a flipbook.
void draw_exemplar(Workspace& workspace);
void draw_regions(Workspace& workspace);
void remove_selected(Workspace& workspace);

/// `step` is a place in `tour_steps`.
void start_tour(Workspace& workspace, int step = 0);
/// Goes forward or back. A step past the last of the tour, or of the lessons, ends them.
void move_along_tour(Workspace& workspace, int steps);
/// After the lessons, it brings back the scene that they were begun from.
void leave_tour(Workspace& workspace);
void draw_tour_card(Workspace& workspace);
/// Whether the step is about its plot, which a presentation then shows too.
bool tour_needs_plot(const Workspace& workspace);
/// Call it once all the controls are drawn.
void draw_tour_highlight(const Workspace& workspace);

}  // namespace billow
