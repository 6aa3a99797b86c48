#include <fmt/format.h>

#include "grid/size.hpp"
#include "gui/views/controls_in_views.hpp"
#include "gui/widgets/theme.hpp"

namespace billow {
namespace {

void draw_enlarge_button(Workspace& workspace, std::size_t place, const Rect& area, bool pressed) {
  const Rect button{{area.max.x - em(1.6F), area.min.y + em(0.3F)},
                    {area.max.x - em(0.3F), area.min.y + em(1.6F)}};
  workspace.mark(fmt::format("enlarge {}", place), button);
  const ImVec2 mouse = ImGui::GetMousePos();
  const bool is_enlarged = workspace.enlarged_pane == place;
  const float inset = em(is_enlarged ? 0.42F : 0.25F);
  ImGui::GetWindowDrawList()->AddRect(
      {button.min.x + inset, button.min.y + inset}, {button.max.x - inset, button.max.y - inset},
      packed_colour(button.holds(mouse) ? theme::accent : theme::faint_text), em(0.1F));
  if (pressed && (button.holds(mouse) || (area.holds(mouse) && workspace.tool == Tool::inspect &&
                                          ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left))))
    workspace.enlarged_pane = is_enlarged ? std::nullopt : std::optional(place);
}

void draw_figures(const View& view, std::size_t place, const Rect& area) {
  const RunFigures& figures = view.figures[place];
  const double ms = view.request.runs[place].frame->stats.synthesis_ms;
  std::vector<std::string> lines{fmt::format("{:.{}f} ms", ms, ms < 10 ? 1 : 0)};
  if (figures.relief) lines.push_back(fmt::format("relief {:.1f}°", *figures.relief));
  lines.push_back(fmt::format("shape {:.3f}", figures.shape));
  for (float bottom = area.max.y - em(0.3F); const std::string& line : lines) {
    draw_label(line, {area.max.x - em(0.3F), bottom}, {1, 1}, theme::faint_text);
    bottom -= em(1.3F);
  }
}

std::string note_on(const Session& session, const View& view) {
  const int shown = view.frame().stats.frame;
  if (session.playhead.frame() > shown + 1 &&
      session.run().overview().slots[session.playhead.frame()].status() < FrameStatus::stale)
    return fmt::format("at {}, on the way to {}…", shown, session.playhead.frame());
  if (const FrameStatus status = session.status_of(view); status != FrameStatus::exact)
    return status == FrameStatus::provisional ? "preview" : "out of date";
  if (session.runs().awaits_a_pin(shown)) return "computing the pins…";
  const bool lacks_pin =
      view.request.runs.empty()
          ? !session.pins.on_show().empty() && !view.request.pinned.frame
          : std::ranges::any_of(view.request.runs, [](const ViewedRun& run) { return !run.frame; });
  return lacks_pin ? "a pin lacks this frame" : "";
}

}  // namespace

void draw_captions(Workspace& workspace, const View& view, std::span<const Projection> panes,
                   bool pressed) {
  const bool has_figures = view.request.with_figures;
  for (std::size_t place = 0; place < panes.size(); ++place) {
    const Rect& area = panes[place].area();
    const std::string size = view.panes[place] ? describe(panes[place].grid()) : "";
    draw_enlarge_button(workspace, place, area, pressed);
    if (has_figures) {
      draw_figures(view, place, area);
    } else if (text_width(view.name_of_pane(place) + size) + em(3.6F) < area.width()) {
      draw_label(size, {area.max.x - em(1.7F), area.min.y + em(0.3F)}, {1, 0}, theme::faint_text);
    }
    workspace.shown_items.insert("pane " + view.name_of_pane(place));
  }
  const Rect& whole = workspace.item_rects["views"];
  if (workspace.presenting && !workspace.tour_step)
    draw_label(workspace.session.preset().description,
               {(whole.min.x + whole.max.x) / 2, whole.min.y + em(2)}, {0.5F, 0},
               theme::faint_text);
  const ImVec2 corner =
      panes[(view.request.runs.empty() ? panes.size() : view.request.runs.size()) - 1].area().max;
  if (const std::string note = note_on(workspace.session, view); !note.empty())
    draw_label(note,
               {corner.x - em(0.3F),
                corner.y - em(has_figures ? 4.4F : (view.request.pinned.frame ? 1.8F : 0.3F))},
               {1, 1}, theme::amber);
}

}  // namespace billow
