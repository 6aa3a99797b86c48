#include "gui/commands.hpp"

#include <GLFW/glfw3.h>
#include <imgui_internal.h>

#include "gui/dialogs/dialogs.hpp"
#include "gui/dialogs/tour_steps.hpp"
#include "gui/panels/panels.hpp"
#include "gui/views/controls_in_views.hpp"
#include "model/command_line.hpp"

namespace billow {
namespace {

template <int Frames>
void step(Workspace& w) {
  w.session.playhead.stop_at(w.session.playhead.frame() + Frames);
}

template <ViewMode Mode>
void show(Workspace& w) {
  w.session.viewer.options.mode = Mode;
}

template <Arrangement Chosen>
void arrange(Workspace& w) {
  w.arrangement = Chosen;
  w.enlarged_pane.reset();
}

template <int Axis>
void look_along(Workspace& w) {
  w.session.move_camera(looking_along(w.session.camera(), Axis));
}

void toggle_enlarged(Workspace& w) {
  w.enlarged_pane = w.enlarged_pane ? std::nullopt : std::optional<std::size_t>(View::result);
}

template <int Layers>
void move_slice(Workspace& w) {
  Plane& plane = w.session.viewer.options.plane;
  const auto layers = static_cast<float>(w.session.preset().result_grid().size()[plane.normal]);
  plane.depth = std::clamp(plane.depth + Layers / layers, 0.0F, 1.0F);
}

void fit_view(Workspace& w) {
  w.pan = glm::vec2(0.5F);
  w.zoom = 1;
  w.session.viewer.options.range_scale = 1;
  const Camera& saved = w.session.document().saved().camera;
  if (saved.animation == w.session.camera().animation)
    w.session.move_camera(at_frame(saved, w.session.number()));
}

void dismiss(Workspace& w) {
  if (ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup)) {
    ImGui::ClosePopupsOverWindow(nullptr, /*restore_focus_to_window_under_popup=*/false);
    return;
  }
  if (!std::exchange(w.presenting, false) && w.tour_step) leave_tour(w);
  w.session.message = {};
}

void copy_command_line(Workspace& w) {
  ImGui::SetClipboardText(
      command_line(w.session.document(), as_shown(w.session.document()), {.folder = "out"})
          .c_str());
  w.session.tell("Copied the command line that bakes this run");
}

Chord plain(int key) { return {.key = key}; }
Chord ctrl(int key) { return {.key = key, .ctrl = true}; }
Chord shift(int key) { return {.key = key, .shift = true}; }
Chord ctrl_shift(int key) { return {.key = key, .ctrl = true, .shift = true}; }

bool always(const Workspace& /*workspace*/) { return true; }
bool is_3d(const Workspace& w) { return w.session.preset().target.grid.dim() == 3; }
bool has_smoke(const Workspace& w) { return w.session.shot().smoke() != nullptr; }
bool has_pins(const Workspace& w) { return !w.session.pins.empty(); }
bool on_tour(const Workspace& w) { return w.tour_step.has_value(); }

}  // namespace

std::span<const Command> commands() {
  using W = Workspace;
  constexpr int past_any_end = 1'000'000;
  static const std::vector<Command> table{
      {"File", "Open…", ctrl('O'), ask_to_open},
      {"File", "Gallery…", plain('G'), show_gallery},
      {"File", "Save", ctrl('S'), [](W& w) { save(w, [] {}); }},
      {"File", "Save as…", ctrl_shift('S'), [](W& w) { ask_to_save_as(w, [] {}); }},
      {"File", "Save a copy with its files…", {}, ask_to_save_with_files},
      {"File", "Import a target…", ctrl('I'), [](W& w) { ask_to_import(w, Role::target); }},
      {"File", "Import a source…", ctrl_shift('I'), [](W& w) { ask_to_import(w, Role::source); }},
      {"File", "Compare with files…", {}, ask_to_compare, has_smoke},
      {"File", "Save the views…", ctrl_shift('E'), ask_to_save_views, has_smoke},
      {"File", "Save the plot…", {}, ask_to_save_plot, has_smoke},
      {"File", "Export…", ctrl('E'), ask_to_export},
      {"File", "Screenshot", plain(GLFW_KEY_F12), [](W& w) { w.wants_screenshot = true; }},
      {"File", "Copy the command line", ctrl_shift('C'), copy_command_line},
      {"File", "Settings…", {}, show_settings},
      {"File", "Quit", ctrl('Q'), request_quit},

      {"Edit", "Undo", ctrl('Z'), [](W& w) { w.session.undo(); },
       [](const W& w) { return w.session.document().can_undo(); }, KeyRepeat::on},
      {"Edit", "Redo", ctrl_shift('Z'), [](W& w) { w.session.redo(); },
       [](const W& w) { return w.session.document().can_redo(); }, KeyRepeat::on},
      {"Edit", "Remove the selected item", plain(GLFW_KEY_DELETE), remove_selected,
       [](const W& w) { return w.selected.has_value(); }},
      {"Edit", "Style…", plain('S'), show_styles, has_smoke},
      {"Edit", "Fit the look…", {}, ask_to_fit, has_smoke},
      {"Edit", "Pin this run", plain('P'), [](W& w) { w.session.pin(); }},
      {"Edit", "Pins…", {}, show_pins, has_pins},
      {"Edit", "Clear the pins", shift('P'), [](W& w) { w.session.pins.assign({}); }, has_pins},

      {"View", "Smoke", plain('1'), show<ViewMode::smoke>},
      {"View", "Speed", plain('2'), show<ViewMode::speed>},
      {"View", "Vorticity", plain('3'), show<ViewMode::vorticity>},
      {"View", "Divergence", plain('4'), show<ViewMode::divergence>},
      {"View", "Detail", plain('5'), show<ViewMode::detail>},
      {"View", "Patches", plain('6'), show<ViewMode::lattice>},
      {"View", "All methods", plain('7'),
       [](W& w) { w.session.set_comparing_methods(!w.session.compares_methods()); }},
      {"View", "Channel", plain('8'), show<ViewMode::channel>},
      {"View", "Pins side by side", plain('9'),
       [](W& w) { toggle_pins(w, PinDisplay::side_by_side); }, has_pins},
      {"View", "Fit the view", plain('F'), fit_view},
      {"View", "From the front", plain('Z'), look_along<2>, is_3d},
      {"View", "From the side", plain('X'), look_along<0>, is_3d},
      {"View", "From above", plain('Y'), look_along<1>, is_3d},
      {"View", "Enlarge the result", plain('E'), toggle_enlarged},
      {"View", "Panes to suit the domain", {}, arrange<Arrangement::automatic>},
      {"View", "Panes in a row", {}, arrange<Arrangement::row>},
      {"View", "Panes in a column", {}, arrange<Arrangement::column>},
      {"View", "Full screen", shift(GLFW_KEY_F11), [](W& w) { w.full_screen = !w.full_screen; }},
      {"View", "Presentation mode", plain(GLFW_KEY_F11),
       [](W& w) { w.presenting = !w.presenting; }},

      {"Help", "Guided tour", plain('T'), [](W& w) { start_tour(w); }},
      {"Help", "The parameters, one by one", shift('T'), [](W& w) { start_tour(w, first_lesson); }},
      {"Help", "Shortcuts", plain('?'), show_shortcuts},

      {"Time", "Play or pause", plain(GLFW_KEY_SPACE),
       [](W& w) { w.session.playhead.set_playing(!w.session.playhead.playing()); }},
      {"Time", "Next frame", plain(GLFW_KEY_RIGHT), step<1>, always, KeyRepeat::on},
      {"Time", "Previous frame", plain(GLFW_KEY_LEFT), step<-1>, always, KeyRepeat::on},
      {"Time", "Ten frames on", shift(GLFW_KEY_RIGHT), step<10>, always, KeyRepeat::on},
      {"Time", "Ten frames back", shift(GLFW_KEY_LEFT), step<-10>, always, KeyRepeat::on},
      {"Time", "Restart", plain(GLFW_KEY_HOME), [](W& w) { w.session.playhead.seek(1); }},
      {"Time", "Last frame", plain(GLFW_KEY_END), step<past_any_end>},
      {"Time", "Loop on or off", plain('L'),
       [](W& w) { w.session.playhead.looping = !w.session.playhead.looping; }},

      {"More", "Hold to see the pinned run", plain('C'),
       [](W& w) { w.session.pins.peeking = true; }, has_pins},
      {"More", "Slice forwards (3D)", plain(GLFW_KEY_UP), move_slice<1>, is_3d, KeyRepeat::on},
      {"More", "Slice back (3D)", plain(GLFW_KEY_DOWN), move_slice<-1>, is_3d, KeyRepeat::on},
      {"More", "Next step of the tour", plain(GLFW_KEY_PAGE_DOWN),
       [](W& w) { move_along_tour(w, 1); }, on_tour},
      {"More", "Previous step of the tour", plain(GLFW_KEY_PAGE_UP),
       [](W& w) { move_along_tour(w, -1); }, on_tour},
      {"More", "Leave the presentation or tour", plain(GLFW_KEY_ESCAPE), dismiss},
  };
  return table;
}

void handle_keys(const Input& input, Workspace& workspace) {
  workspace.session.pins.peeking = workspace.session.pins.peeking && input.is_held('C');
  if (workspace.postponed != nullptr) std::exchange(workspace.postponed, nullptr)(workspace);
  for (const Input::Press& press : input.presses()) {
    if (workspace.dialog) {
      if (press.chord.key == GLFW_KEY_ESCAPE) workspace.dialog.reset();
      if (press.chord.key == GLFW_KEY_F12) workspace.wants_screenshot = true;
      continue;
    }
    for (const Command& command : commands()) {
      const bool is_meant =
          command.chord == press.chord && (command.repeat == KeyRepeat::on || !press.repeated);
      if (!is_meant || !command.enabled(workspace)) continue;
      if (!ImGui::GetIO().WantTextInput) {
        command.run(workspace);
      } else if (command.group == "File" &&
                 (command.chord.ctrl || command.chord.key == GLFW_KEY_F12)) {
        ImGui::ClearActiveID();
        workspace.postponed = command.run;
      }
    }
  }
}

void request_quit(Workspace& workspace) {
  const auto quit = [&workspace] {
    confirm_unsaved_changes(workspace, [&workspace] { workspace.quit = true; });
  };
  if (workspace.session.tasks().empty()) {
    quit();
  } else {
    ask(workspace, workspace.session.tasks().front()->title() + " is not finished",
        "Quitting stops it. An export keeps the frames that it has written.", {{"Quit", quit}});
  }
}

}  // namespace billow
