#include "gui/controls.hpp"
#include "gui/panels.hpp"
#include "gui/theme.hpp"

namespace billow {

void draw_parameter_panel(Session& session) {
  Preset edited = session.preset();
  const std::vector<Parameter> table = parameters_of(edited);
  bool changed = false;
  const auto group = [&](std::string_view heading, bool seams) {
    show_heading(heading);
    for (const Parameter& parameter : table) {
      if (parameter.key.starts_with("transfer.") &&
          parameter.key.starts_with("transfer.seam") == seams) {
        changed |= parameter_control(parameter);
      }
    }
  };
  ImGui::BeginDisabled(edited.method != MethodKind::transfer);
  group("Transfer", false);
  group("Seams", true);
  ImGui::EndDisabled();
  if (changed) session.retune(edited.transfer);

  ImGui::Spacing();
  show_wrapped(session.error(), theme::warning);
  show_wrapped(edited.description, theme::faint_text);
  show_wrapped(
      "Changes apply from the next frame. Point at a name for help; Ctrl-click a slider to type.",
      theme::faint_text);
}

}  // namespace billow
