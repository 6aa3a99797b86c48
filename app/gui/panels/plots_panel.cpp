#include "formats/files.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/panels/panels.hpp"
#include "gui/widgets/imgui_versions.hpp"
#include "gui/widgets/plot.hpp"
#include "gui/widgets/theme.hpp"
#include "model/plots.hpp"

namespace billow {
namespace {

struct Tab {
  const char* label;
  const char* file_name;
  Plot (*make)(const Session&);
};

constexpr std::array<Tab, 4> tabs{{{"Divergence", "divergence.csv", divergence_plot},
                                   {"Seam energy", "seam-energy.csv", seam_energy_plot},
                                   {"Spectra", "spectra.csv", spectra_plot},
                                   {"Time", "time.csv", time_plot}}};

void ask_to_save_csv(Workspace& workspace, const char* name, const Plot& plot) {
  pick_file(workspace, {.title = "Save the plot",
                        .verb = "Save",
                        .extension = ".csv",
                        .name = name,
                        .writes = true,
                        .use = [&session = workspace.session,
                                text = plot.to_csv()](const std::filesystem::path& path) {
                          return session.attempt([&] {
                            write_file(path, text);
                            session.tell("Saved " + path.string());
                          });
                        }});
}

}  // namespace

void draw_plots(Workspace& workspace) {
  const auto index = static_cast<std::size_t>(workspace.plot);
  const Plot plot = tabs[index].make(workspace.session);

  ImGui::BeginGroup();
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.15F), em(0.15F)});
  for (std::size_t i = 0; i < tabs.size(); ++i) {
    if (toggle_button(tabs[i].label, i == index, em(6.4F)))
      workspace.plot = static_cast<PlotTab>(i);
    workspace.mark(std::string("plot ") + tabs[i].label);
  }
  ImGui::Spacing();
  bool& log_scale = workspace.log_scale[index];
  if (toggle_button("Log", log_scale, em(3.125F))) log_scale = !log_scale;
  show_tooltip("Logarithmic vertical axis");
  ImGui::SameLine();
  if (toggle_button("CSV…", /*on=*/false, em(3.125F)))
    ask_to_save_csv(workspace, tabs[index].file_name, plot);
  workspace.mark("CSV…");
  ImGui::PopStyleVar();
  ImGui::EndGroup();

  ImGui::SameLine(0, em(0.8F));
  if (begin_child("plot", {0, 0}, ImGuiWindowFlags_NoScrollbar))
    draw_plot(plot, log_scale ? AxisScale::log : AxisScale::linear);
  ImGui::EndChild();
  workspace.mark("plot");
}

}  // namespace billow
