#pragma once

#include "gui/workspace.hpp"

namespace billow {

using Action = std::function<void()>;

/// Draws the workspace's dialog, if it has one.
void draw_dialog(Workspace& workspace);

/// A button that tests and the tour can find under its label.
bool marked_button(Workspace& workspace, const std::string& label);

/// A question with a button for each answer, and one to cancel.
void ask(Workspace& workspace, std::string title, std::string question,
         std::vector<std::pair<std::string, Action>> answers);

struct FileRequest {
  std::string title;
  std::string verb;
  std::string extension;  ///< With its dot; empty to pick a folder, and * for a folder or any file.
  std::string name;       ///< The suggestion.
  bool writes = false;    ///< Then replacing a file needs consent.
  std::function<bool(const std::filesystem::path&)>
      use;  ///< Returns false to keep the picker open.
};
void pick_file(Workspace& workspace, FileRequest request);

/// Runs `action`, after asking what to do with unsaved changes if there are any.
void unless_work_is_lost(Workspace& workspace, const Action& action);
void open_preset(Workspace& workspace, const std::string& name_or_path);
void ask_to_open(Workspace& workspace);
void save(Workspace& workspace, const Action& then);
void ask_to_save_as(Workspace& workspace, const Action& then);
void offer_recovery(Workspace& workspace);

/// Reads the target or the source from `path`, or asks which grids to take. Empty is the solver.
void import_flow(Workspace& workspace, bool source, const std::string& path);
void ask_to_import(Workspace& workspace, bool source);
void ask_to_pick_grids(Workspace& workspace, bool source);
/// Makes a picture or a video the exemplar of the look. Empty is plain smoke.
bool take_look_from(Workspace& workspace, const std::string& path);
/// A preset, an exemplar, or frames for the view at `place`.
void open_dropped(Workspace& workspace, const std::string& path, ImVec2 place);

void ask_to_export(Workspace& workspace);
void show_settings(Workspace& workspace);
void show_shortcuts(Workspace& workspace);

}  // namespace billow
