#pragma once

#include "gui/workspace.hpp"
#include "preset/parameters.hpp"

namespace billow {

/// Rows of controls, built from the parameter table. A row has the parameter's name and symbol, its
/// help as a tooltip, a control that suits it, a diamond for keyframes, and a button that puts back
/// the saved value. The name is faint if the key cannot act, and the tooltip then says why.
class ParameterForm {
 public:
  /// Edits the session's preset.
  explicit ParameterForm(Workspace& workspace);
  /// Edits `draft` instead, and leaves applying it to the caller.
  ParameterForm(Workspace& workspace, Preset& draft);

  /// A key that this form has already drawn is skipped. A change is dropped unless the caller
  /// `accepts` the changed parameter.
  void row(
      const std::string& key,
      FunctionRef<bool(const Parameter&)> accepts = [](const Parameter&) { return true; });
  /// Draws a row for each parameter directly under `prefix` whose name passes `filter`. Sizes,
  /// paths and lists are left out.
  void rows(
      const std::string& prefix,
      FunctionRef<bool(std::string_view)> filter = [](std::string_view) { return true; });

 private:
  float control_width() const;
  bool control(const Parameter& parameter) const;
  bool number_box(const Parameter& parameter);
  bool reset_button(const Parameter& parameter);

  Workspace& workspace_;
  Preset live_;
  Preset saved_;
  bool is_live_;
  ParameterTable table_;
  ParameterTable saved_table_;
  IdleKeys idle_;
  std::set<std::string> drawn_;
};

/// A button that tests and the tour can find under its label.
bool marked_button(Workspace& workspace, const std::string& label);

/// Sets the path `key` in the session's preset, and returns whether the edit was accepted.
bool edit_path(Workspace& workspace, const std::string& key, const std::string& path);

/// A row with the file of one key, and buttons to choose and to clear it, which call `set` or else
/// `edit_path`. While there is no file, `offer` may add a button.
void path_row(
    Workspace& workspace, const std::string& key, std::string_view label, const char* prompt,
    std::function<bool(const std::string&)> set = nullptr,
    FunctionRef<void()> offer = [] { ImGui::NewLine(); });

/// The window always shows and exports a look in its scene, so that key has no control.
inline constexpr auto is_a_picture_control = [](std::string_view name) {
  return name != "look_in_scene";
};

}  // namespace billow
