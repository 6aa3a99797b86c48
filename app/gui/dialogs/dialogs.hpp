#pragma once

#include "gui/workspace.hpp"

namespace billow {

using Action = std::function<void()>;

/// Draws the workspace's dialog, if it has one.
void draw_dialog(Workspace& workspace);

/// A question with a button for each answer, and one to cancel.
void ask(Workspace& workspace, std::string title, std::string question,
         std::vector<std::pair<std::string, Action>> answers);

struct FileRequest {
  std::string title;
  std::string verb;
  /// The extension with its dot, or empty for a folder, or * for a folder or any file.
  std::string extension;
  std::string name;     ///< The suggested file name.
  bool writes = false;  ///< It starts where files are saved, and asks before replacing one.
  /// Is called with the chosen path, and returns false to keep the picker open.
  std::function<bool(const std::filesystem::path&)> use;
};
void pick_file(Workspace& workspace, FileRequest request);

/// Runs `action`, after asking what to do with unsaved changes if there are any.
void confirm_unsaved_changes(Workspace& workspace, const Action& action);
void open_preset(Workspace& workspace, const std::string& name_or_path);
/// Opens a preset whose files have moved, after asking for each where it is.
void ask_for_missing_files(Workspace& workspace, const std::string& origin, const Preset& preset);
void ask_to_open(Workspace& workspace);
void save(Workspace& workspace, const Action& then);
void ask_to_save_as(Workspace& workspace, const Action& then);
void ask_to_save_with_files(Workspace& workspace);
/// Returns whether there was anything to offer.
bool offer_recovery(Workspace& workspace);

/// Shows what reading the target or the source from `path` would give, and does it if the user
/// agrees. An empty path goes back to the built-in solver at once.
void import_flow(Workspace& workspace, Role role, const std::string& path);
void ask_to_import(Workspace& workspace, Role role);
void ask_to_pick_grids(Workspace& workspace, Role role);
/// Makes a picture or a video the exemplar of the look. An empty path turns the look off.
bool take_look_from(Workspace& workspace, const std::string& path);
/// Opens a dropped path as a preset, as a style, as an exemplar, or as frames for the view at
/// `place`.
void open_dropped(Workspace& workspace, const std::string& path, ImVec2 place);

void show_gallery(Workspace& workspace);
void show_styles(Workspace& workspace);
void ask_to_fit(Workspace& workspace);
/// Pins a finished result from files.
void ask_to_compare(Workspace& workspace);

void ask_to_export(Workspace& workspace);
void ask_to_save_views(Workspace& workspace);
void ask_to_save_plot(Workspace& workspace);
void show_pins(Workspace& workspace);
void show_settings(Workspace& workspace);
void show_shortcuts(Workspace& workspace);

}  // namespace billow
