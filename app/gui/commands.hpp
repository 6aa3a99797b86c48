#pragma once

#include <cstdint>
#include <span>

#include "gui/widgets/input.hpp"
#include "gui/workspace.hpp"

namespace billow {

/// Whether holding a key down runs its command again and again.
enum class KeyRepeat : std::uint8_t { off, on };

/// An entry of the table from which the menus, the key bindings and the list of shortcuts are made.
struct Command {
  std::string_view group;  ///< The menu that lists it, if one has this name.
  std::string_view label;
  Chord chord;
  void (*run)(Workspace&);
  bool (*enabled)(const Workspace&) = [](const Workspace&) { return true; };
  KeyRepeat repeat = KeyRepeat::off;
};

std::span<const Command> commands();

/// Runs the commands whose keys were pressed, unless the keys are meant for a text box or a dialog.
void handle_keys(const Input& input, Workspace& workspace);

void request_quit(Workspace& workspace);

}  // namespace billow
