#pragma once

#include <span>

#include "gui/input.hpp"
#include "gui/workspace.hpp"

namespace billow {

/// The one table behind the menus, the keyboard and the list of shortcuts.
struct Command {
  std::string_view group;  ///< Its menu, if there is one of this name.
  std::string_view label;
  Chord chord;
  void (*run)(Workspace&);
  bool (*enabled)(const Workspace&) = [](const Workspace&) { return true; };
  bool repeats = false;
};

std::span<const Command> commands();

/// Runs the commands whose keys were pressed, unless the keys are meant for a text box or a dialog.
void handle_keys(const Input& input, Workspace& workspace);

void request_quit(Workspace& workspace);

}  // namespace billow
