#include <fmt/format.h>

#include "gui/dialogs/dialogs.hpp"
#include "gui/dialogs/tour_steps.hpp"
#include "gui/panels/panels.hpp"
#include "gui/panels/sidebar_tab.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"
#include "model/gallery.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

/// Returns the first step of the tour or of the lessons, whichever has `step`, and one past its
/// last.
std::pair<int, int> chapter_of(int step) {
  return step < first_lesson ? std::pair(0, first_lesson)
                             : std::pair(first_lesson, static_cast<int>(tour_steps().size()));
}

Preset with_value(Preset preset, const TourStep& step, const char* value) {
  apply_setting(preset, fmt::format("{}={}", step.landmark, value));
  return preset;
}

void draw_values(Workspace& workspace, const TourStep& step) {
  Session& session = workspace.session;
  for (const char* value : step.values) {
    if (value == nullptr) continue;
    ImGui::SameLine();
    const Preset changed = with_value(session.preset(), step, value);
    if (toggle_button(value, changed == session.preset(), em(2.6F))) {
      const bool is_as_given = !session.document().has_unsaved_changes();
      if (session.edit(changed) && is_as_given) session.mark_as_given();
    }
    workspace.mark(fmt::format("value {}", value));
  }
}

/// Puts the step's control on the card, if the window does not show it elsewhere.
void bring_controls(Workspace& workspace, const TourStep& step) {
  const std::string landmark = step.landmark;
  const bool is_parameter = landmark.find('.') != std::string::npos;
  const bool is_button = landmark.ends_with("…");
  if (workspace.shown_items.contains(landmark) ||
      !(is_parameter || is_button || landmark == "stages"))
    return;
  ImGui::SameLine(0, em(1.5F));
  if (is_button) {
    if (marked_button(workspace, landmark))
      landmark == "Export…" ? ask_to_export(workspace) : ask_to_import(workspace, Role::target);
    return;
  }
  ImGui::BeginGroup();
  is_parameter ? ParameterForm(workspace).row(landmark) : draw_stages(workspace);
  ImGui::EndGroup();
  if (!is_parameter || !workspace.presenting) return;
  ImGui::SameLine();
  if (marked_button(workspace, "Pin")) workspace.session.pin();
}

void show_step(Workspace& workspace, int step) {
  Session& session = workspace.session;
  const TourStep& next = tour_steps()[step];
  // The user is not asked to save a step's changes, since undo brings them back.
  const bool opened = session.attempt([&] {
    Document start = Document::open(next.preset != nullptr ? next.preset : welcome_preset());
    Preset changed = start.preset();
    if (next.setting != nullptr) apply_setting(changed, next.setting);
    if (next.values[0] != nullptr) changed = with_value(changed, next, next.values[0]);
    if (changed != start.preset()) start.edit(start.shot()->with(changed));
    start.end_gesture();
    start.mark_as_given();
    session.replace(workspace.tour_step ? session.document().followed_by(start) : start);
  });
  if (!opened) return;
  workspace.forget_the_scene();
  constexpr int developed_frame = 150;
  session.set_comparing_methods(false);
  session.viewer.options = next.options;
  session.playhead.seek(next.frame > 0 ? next.frame : developed_frame / (next.paused ? 1 : 2));
  session.playhead.set_playing(!next.paused);
  workspace.tour_step = step;
  workspace.plot = next.plot;
  workspace.sidebar = SidebarTab::method;
  workspace.tool = Tool::inspect;
}

}  // namespace

void start_tour(Workspace& workspace, int step) {
  confirm_unsaved_changes(workspace, [&workspace, step] {
    if (step < first_lesson) workspace.before_lessons.reset();
    if (step >= first_lesson && !workspace.tour_step)
      workspace.before_lessons = workspace.session.document();
    show_step(workspace, step);
  });
}

void leave_tour(Workspace& workspace) {
  workspace.tour_step.reset();
  const std::optional<Document> own = std::exchange(workspace.before_lessons, {});
  if (!own) return;
  confirm_unsaved_changes(workspace, [&workspace, own = *own] {
    if (!workspace.session.attempt([&] { workspace.session.replace(own); })) return;
    workspace.session.viewer.options = {};
    workspace.forget_the_scene();
  });
}

void move_along_tour(Workspace& workspace, int steps) {
  const auto [first, end] = chapter_of(*workspace.tour_step);
  const int step = *workspace.tour_step + steps;
  if (step >= end) leave_tour(workspace);
  if (step >= first && step < end) show_step(workspace, step);
}

void draw_tour_card(Workspace& workspace) {
  const int index = *workspace.tour_step;
  const TourStep& step = tour_steps()[index];
  const auto [first, end] = chapter_of(index);
  show_text(fmt::format("{} of {}", index - first + 1, end - first), theme::faint_text);
  ImGui::SameLine();
  show_text(step.title, theme::amber);
  draw_values(workspace, step);
  bring_controls(workspace, step);
  ImGui::SameLine(ImGui::GetWindowWidth() - em(15));
  if (marked_button(workspace, "Back")) move_along_tour(workspace, -1);
  ImGui::SameLine();
  if (marked_button(workspace, index + 1 < end ? "Next" : "Finish")) move_along_tour(workspace, 1);
  ImGui::SameLine();
  if (marked_button(workspace, "Leave")) leave_tour(workspace);
  show_wrapped(step.text);
}

bool tour_needs_plot(const Workspace& workspace) {
  const TourStep& step = tour_steps()[*workspace.tour_step];
  return step.plot != PlotKind::divergence || step.options.mode == ViewMode::divergence;
}

void draw_tour_highlight(const Workspace& workspace) {
  const char* landmark = tour_steps()[*workspace.tour_step].landmark;
  if (!workspace.shown_items.contains(landmark) || workspace.dialog ||
      ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup))
    return;
  const auto [min, max] = workspace.item_rects.at(landmark);
  ImGui::GetForegroundDrawList()->AddRect({min.x - 2, min.y - 2}, {max.x + 2, max.y + 2},
                                          packed_colour(theme::amber), em(0.3F), 0, em(0.16F));
}

}  // namespace billow
