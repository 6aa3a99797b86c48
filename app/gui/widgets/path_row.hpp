#pragma once

#include "gui/workspace.hpp"

namespace billow {

/// Sets the path parameter `key` in the session's preset, and returns whether the edit was
/// accepted.
bool set_path(Workspace& workspace, const std::string& key, const std::string& path);

/// A row with the file of one key, and buttons to choose and to clear it, which call `set`. While
/// there is no file, `offer` may add a button.
void path_row(
    Workspace& workspace, const std::string& key, std::string_view label, const char* prompt,
    const std::function<bool(const std::string&)>& set,
    FunctionRef<void()> offer = [] { ImGui::NewLine(); });

}  // namespace billow
