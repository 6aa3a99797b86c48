#include "gui/workbench.hpp"

#include "gui/imgui_host.hpp"
#include "gui/panels.hpp"
#include "gui/theme.hpp"
#include "gui/views_panel.hpp"

namespace billow {
namespace {

void panel(const char* name, ImVec2 from, ImVec2 to, FunctionRef<void()> contents) {
  ImGui::SetNextWindowPos(from);
  ImGui::SetNextWindowSize({to.x - from.x, to.y - from.y});
  if (ImGui::Begin(name, nullptr,
                   ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                       ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoBackground |
                       ImGuiWindowFlags_NoBringToFrontOnFocus)) {
    contents();
  }
  ImGui::End();
}

void lay_out(Session& session, ViewsPanel& views) {
  const ImVec2 size = ImGui::GetIO().DisplaySize;
  const float top = ImGui::GetFrameHeight() + 2 * ImGui::GetStyle().WindowPadding.y;
  const float left = em(20);
  const float bottom = size.y - std::clamp(size.y / 4, em(8), em(16));
  panel("toolbar", {0, 0}, {size.x, top}, [&] { draw_toolbar(session); });
  panel("parameters", {0, top}, {left, size.y}, [&] { draw_parameter_panel(session); });
  panel("views", {left, top}, {size.x, bottom}, [&] { views.draw(session); });
  panel("divergence", {left, bottom}, size, [&] { draw_divergence_panel(session); });
}

}  // namespace

void run_workbench(const std::string& name, const Preset& preset) {
  check_runnable(preset, true);  // Bad input is reported as such even where there is no display.
  Window window("Billow", {1280, 720});
  const ImGuiHost imgui(window);
  ViewsPanel views;
  Session session(name, preset, &Window::wake);

  std::string title;
  int frames_to_settle = 2;
  while (!window.should_close()) {
    // ImGui shows the effect of an input a frame later. After that there is nothing to draw until
    // the next input or the engine's next frame.
    Window::wait_for_events(frames_to_settle > 0 ? 0 : 0.5);
    session.update();
    ImGuiHost::begin_frame();
    const ImGuiIO& io = ImGui::GetIO();
    const bool touched = ImGui::IsAnyMouseDown() || io.MouseDelta.x != 0 || io.MouseDelta.y != 0 ||
                         ImGui::IsMouseReleased(ImGuiMouseButton_Left) || io.WantTextInput;
    frames_to_settle = touched ? 2 : std::max(frames_to_settle - 1, 0);
    if (!handle_keys(session)) return;
    lay_out(session, views);
    imgui.end_frame();

    const std::string now = session.name() + (session.playing() ? "" : " (paused)") + " - Billow";
    if (std::exchange(title, now) != now) window.set_title(title);
  }
}

}  // namespace billow
