#include <fmt/format.h>

#include "gui/panels/panels.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"

namespace billow {
namespace {

void choose_pane(Workspace& workspace, const View& view, std::size_t side) {
  const std::size_t chosen = place_to_measure(workspace, view, side);
  const auto is_there = [&](std::size_t place) {
    return view.subjects[place].run.frame != nullptr;
  };
  ImGui::SetNextItemWidth(em(10.5F));
  ImGui::PushStyleColor(ImGuiCol_Text, on_dark.curve(curve_of_side(view, side)));
  const bool is_open =
      ImGui::BeginCombo(side == 0 ? "##first" : "##second",
                        is_there(chosen) ? describe_pane(view, chosen).c_str() : "");
  ImGui::PopStyleColor();
  if (!is_open) {
    workspace.mark(fmt::format("measured pane {}", side));
    return;
  }
  for (std::size_t place = 0; place < View::places; ++place) {
    if (!is_there(place)) continue;
    ImGui::PushID(static_cast<int>(place));
    if (selectable_text(describe_pane(view, place), place == chosen))
      workspace.measured_panes[side] = {view.subjects[place].run.curve, view.subjects[place].part};
    workspace.mark(fmt::format("pane {}", place));
    ImGui::PopID();
  }
  ImGui::EndCombo();
}

std::string figure_text(std::optional<double> value) {
  return value ? fmt::format("{:.{}f}", *value, *value < 2 ? 2 : 1) : "–";
}

void draw_table(const View& view) {
  constexpr std::array<const char*, 8> helps{
      "The roughness of the smoke's surface, in degrees, at the finest of three scales",
      "The same at twice that scale",
      "The same at four times that scale",
      "How much of the density's gradient a blur of one cell takes away",
      "The share of the visible cells that are faint",
      "Low for round billows, and high for threads and sheets",
      "The relief of the top",
      "How much the small eddies change, other than by travelling with the flow"};
  for (std::size_t i = 0; i < helps.size(); ++i) {
    const bool is_flicker = i == look_figures.size();
    std::string name(is_flicker ? "flicker" : look_figures[i]);
    std::ranges::replace(name, '_', ' ');
    if (i > 0) ImGui::SameLine(em(3.6F) * static_cast<float>(i));
    ImGui::BeginGroup();
    show_text(name, theme::faint_text);
    for (std::size_t side = 0; side < 2; ++side) {
      const SmokeFigures& figures = view.comparison->sides[side];
      show_text(
          figure_text(is_flicker ? figures.flicker : figure_in(figures.look, look_figures[i])),
          on_dark.curve(curve_of_side(view, side)));
    }
    ImGui::EndGroup();
    show_tooltip(helps[i]);
  }
}

}  // namespace

std::size_t place_to_measure(const Workspace& workspace, const View& view, std::size_t side) {
  const auto* found = std::ranges::find_if(view.subjects, [&](const PaneSubject& subject) {
    return subject.run.frame &&
           std::pair(subject.run.curve, subject.part) == workspace.measured_panes[side];
  });
  return found != view.subjects.end() ? found - view.subjects.begin() : 1 - side;
}

void draw_pane_figures(Workspace& workspace) {
  const View* view = workspace.session.viewer.view().get();
  if (view == nullptr) return;
  choose_pane(workspace, *view, 0);
  ImGui::SameLine();
  choose_pane(workspace, *view, 1);
  ImGui::SameLine();
  if (!view->comparison) {
    show_text(view->is_measured ? "Choose two" : "Pause to measure", theme::faint_text);
    return;
  }
  const Comparison& both = *view->comparison;
  show_text(fmt::format("in frame {}", both.sides[0].frames.front()),
            view->is_measured ? theme::faint_text : theme::amber);
  draw_table(*view);
  std::string verdict = "distance " + figure_text(both.distance());
  if (const std::optional<Agreement>& with_truth = both.agreement)
    verdict += fmt::format("     shape {:.3f}     mass {:.2f}     error {:.2f}", with_truth->shape,
                           with_truth->mass, with_truth->error);
  show_text(verdict);
  workspace.mark("distance");
  show_tooltip(
      "A distance of 0.1 is about 10 % in each figure of the look. On one domain, shape, "
      "mass and error take the second pane for the truth");
}

}  // namespace billow
