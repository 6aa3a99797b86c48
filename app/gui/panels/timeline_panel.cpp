#include <fmt/format.h>

#include "core/memory.hpp"
#include "gui/panels/panels.hpp"
#include "gui/widgets/keyframes.hpp"
#include "gui/widgets/theme.hpp"
#include "methods/method_info.hpp"

namespace billow {
namespace {

void draw_buttons(Workspace& workspace) {
  Playhead& playhead = workspace.session.playhead;
  const auto button = [&](const char* name, Icon icon, const char* help, bool on = false) {
    const bool clicked = icon_button(fmt::format("##{}", name).c_str(), icon, em(1.7F), {.on = on});
    workspace.mark(name);
    show_tooltip(help);
    ImGui::SameLine(0, em(0.15F));
    return clicked;
  };
  if (button("restart", Icon::first, "Restart (Home)")) playhead.seek(1);
  if (button("previous", Icon::previous, "Previous frame (←)"))
    playhead.stop_at(playhead.frame() - 1);
  if (button("play", playhead.playing() ? Icon::pause : Icon::play, "Play or pause (Space)"))
    playhead.set_playing(!playhead.playing());
  if (button("next", Icon::next, "Next frame (→)")) playhead.stop_at(playhead.frame() + 1);
  if (button("loop", Icon::loop, "Loop (L)", playhead.looping))
    playhead.looping = !playhead.looping;
}

struct Legend {
  const char* text;
  ImU32 colour;
};

Legend legend_of(FrameStatus status) {
  const std::array<Legend, 5> legends{
      {{"not computed", packed_colour(theme::control)},
       {"target and source are cached", packed_colour(theme::faint_text, 0.55F)},
       {"out of date", packed_colour(theme::amber, 0.55F)},
       {"redone from an out-of-date frame", packed_colour(theme::amber)},
       {"up to date", packed_colour(theme::accent, 0.8F)}}};
  return legends[static_cast<int>(status)];
}

void draw_track(Workspace& workspace, float width) {
  Session& session = workspace.session;
  Playhead& playhead = session.playhead;
  const std::vector<Timeline::Slot>& slots = session.run().overview().slots;
  const int frames = static_cast<int>(slots.size()) - 1;
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float height = ImGui::GetFrameHeight();
  const auto x_of = [&](int frames_before) {
    return corner.x + width * static_cast<float>(frames_before) / static_cast<float>(frames);
  };

  ImGui::InvisibleButton("track", {width, height});
  workspace.mark("timeline");
  const float share = std::clamp((ImGui::GetMousePos().x - corner.x) / width, 0.0F, 1.0F);
  const bool is_held = ImGui::IsItemActive();
  const int ahead = session.preset().method_info().look_ahead(session.preset());
  std::string more =
      ahead > 0 ? fmt::format("\nGreen: a result waits for the next {} frames of the target", ahead)
                : "";
  int pointed = draw_keys(workspace, {corner, ImVec2(corner.x + width, corner.y + height)}, more);
  if (pointed == 0)
    pointed = std::min(static_cast<int>(share * static_cast<float>(frames)) + 1, frames);
  if (is_held) playhead.stop_at(pointed);
  show_tooltip(fmt::format(
      "Frame {}: {}{}\nThe cache holds {} of its {}", session.shot().number_of(pointed),
      legend_of(slots[pointed].status()).text, more, describe_bytes(session.run().overview().bytes),
      describe_bytes(session.settings().cache_bytes())));

  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  for (int first = 1, end = 2; first <= frames; first = end++) {
    const FrameStatus status = slots[first].status();
    while (end <= frames && slots[end].status() == status) ++end;
    canvas.AddRectFilled({x_of(first - 1), corner.y + 0.32F * height},
                         {x_of(end - 1), corner.y + 0.68F * height}, legend_of(status).colour);
  }
  if (ahead > 0) {
    const ImVec2 from(x_of(playhead.frame()), corner.y + 0.8F * height);
    const ImVec2 to(x_of(std::min(playhead.frame() + ahead, frames)), corner.y + 0.92F * height);
    canvas.AddRectFilled(from, to, packed_colour(theme::green, 0.8F));
    workspace.item_rects["look-ahead"] = {from, to};
  }
  if (const std::string activity = session.activity(); !activity.empty()) {
    const ImVec2 from(corner.x + (width - text_width(activity)) / 2,
                      corner.y + ImGui::GetStyle().FramePadding.y);
    canvas.AddRectFilled({from.x - em(0.5F), corner.y},
                         {from.x + text_width(activity) + em(0.5F), corner.y + height},
                         packed_colour(theme::canvas), em(0.3F));
    canvas.AddText(from, packed_colour(theme::text), activity.c_str());
  }
  const float head = (x_of(playhead.frame() - 1) + x_of(playhead.frame())) / 2;
  canvas.AddRectFilled({head - em(0.14F), corner.y + 1}, {head + em(0.14F), corner.y + height - 1},
                       packed_colour(theme::text), em(0.14F));
}

}  // namespace

void draw_timeline(Workspace& workspace) {
  const int frames = workspace.session.preset().frames;
  draw_buttons(workspace);
  ImGui::SameLine(0, em(0.7F));
  draw_track(workspace, std::max(ImGui::GetContentRegionAvail().x -
                                     text_width(fmt::format("{0}0 / {0}", frames)) - em(0.5F),
                                 em(2)));
  ImGui::SameLine(0, em(0.7F));
  show_text(fmt::format("{} / {}", workspace.session.playhead.frame(), frames));
}

}  // namespace billow
