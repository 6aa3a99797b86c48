#include <fmt/format.h>

#include "gui/dialogs/dialogs.hpp"
#include "gui/panels/panels.hpp"
#include "gui/widgets/imgui_versions.hpp"
#include "gui/widgets/plot.hpp"
#include "gui/widgets/theme.hpp"

namespace billow {
namespace {

struct PlotTab {
  const char* label;
  const char* help;
};

/// They go by `PlotKind`.
constexpr std::array<PlotTab, plot_names.size()> plot_tabs{
    {{"Divergence", "How much air the detail makes or destroys, as in the paper's Fig. 8"},
     {"Seam energy", "The energy of Eq. 3 in this frame, as in the paper's Fig. 5"},
     {"Spectra", "The kinetic energy of each size of eddy"},
     {"Time", "How long each stage takes"},
     {"Flicker", "How much the small eddies change, other than by travelling with the flow"},
     {"Eq. 2", "Each term of the patches' match"},
     {"Likeness", "How far the result's look is from the source's"},
     {"Two panes", "All that billow compare measures, for any two panes in this frame"}}};

void draw_plot_tab(Workspace& workspace, PlotKind kind, float width) {
  const PlotTab& tab = plot_tabs[static_cast<std::size_t>(kind)];
  if (toggle_button(tab.label, kind == workspace.plot, em(width))) workspace.plot = kind;
  workspace.mark(std::string("plot ") + tab.label);
  show_tooltip(tab.help);
}

/// The last button has whichever of the rarer plots is chosen from the menu beside it.
void draw_plot_tabs(Workspace& workspace) {
  for (const PlotKind kind : {PlotKind::divergence, PlotKind::seam_energy, PlotKind::spectra})
    draw_plot_tab(workspace, kind, 6.4F);
  draw_plot_tab(workspace, std::max(workspace.plot, PlotKind::time), 5.05F);
  ImGui::SameLine();
  if (toggle_button("…", /*on=*/false, em(1.2F))) ImGui::OpenPopup("more plots");
  workspace.mark("more plots");
  show_tooltip("More plots");
  if (!ImGui::BeginPopup("more plots")) return;
  for (auto index = static_cast<std::size_t>(PlotKind::time); index < plot_tabs.size(); ++index) {
    if (ImGui::Selectable(plot_tabs[index].label, /*selected=*/false, 0, {0, em(1.25F)}))
      workspace.plot = static_cast<PlotKind>(index);
    workspace.mark(std::string("choose ") + plot_tabs[index].label);
    ImGui::SameLine(em(6));
    show_text(plot_tabs[index].help, theme::faint_text);
  }
  ImGui::EndPopup();
}

}  // namespace

void draw_plots(Workspace& workspace) {
  ImGui::BeginGroup();
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.15F), em(0.15F)});
  draw_plot_tabs(workspace);
  ImGui::Spacing();
  bool& log_scale = workspace.log_scale[static_cast<std::size_t>(workspace.plot)];
  if (toggle_button("Log", log_scale, em(2.75F))) log_scale = !log_scale;
  show_tooltip("Logarithmic vertical axis");
  ImGui::SameLine();
  if (toggle_button("Save…", /*on=*/false, em(3.5F))) ask_to_save_plot(workspace);
  workspace.mark("Save the plot");
  show_tooltip("As SVG, PNG or CSV");
  ImGui::PopStyleVar();
  ImGui::EndGroup();

  ImGui::SameLine(0, em(0.8F));
  if (workspace.plot == PlotKind::panes) {
    if (begin_child("figures", {em(29), 0}, ImGuiWindowFlags_NoScrollbar))
      draw_pane_figures(workspace);
    ImGui::EndChild();
    ImGui::SameLine();
  }
  if (begin_child("plot", {0, 0}, ImGuiWindowFlags_NoScrollbar))
    show_plot(workspace.session.plot(workspace.plot),
              log_scale ? AxisScale::log : AxisScale::linear);
  ImGui::EndChild();
  workspace.mark("plot");
}

}  // namespace billow
