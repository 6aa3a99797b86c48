#include "app/driver.hpp"

#include <GLFW/glfw3.h>

#include <algorithm>

#include "formats/files.hpp"
#include "preset/preset_file.hpp"

namespace billow {

Driver::Driver(const std::string& preset, int width, int height, const std::string& state_folder)
    : display_(width, height) {
  setenv("HOME", file("").c_str(), 1);
  setenv("DISPLAY", display_.name().c_str(), 1);
  for (const char* name : {"XDG_CONFIG_HOME", "WAYLAND_DISPLAY"}) unsetenv(name);
  setenv("XDG_STATE_HOME", state_folder.c_str(), 1);
  Preset small = small_preset(2);
  small.frames = 24;
  write_file(file("small.json"), format_preset(small));
  workbench_.emplace(Document::open(preset.empty() ? file("small.json").string() : preset));
  workspace().folder = file("");
  until([&] { return workbench_->shown() != nullptr; });
  move(place("views", 0.5F, 0.02F));
}

void Driver::draw_frames(int count) {
  for (int frame = 0; frame < count && open_; ++frame) open_ = workbench_->step(0.005);
}

bool Driver::until(FunctionRef<bool()> condition) {
  for (const Stopwatch stopwatch; !condition();) {
    if (!open_ || stopwatch.elapsed_ms() > 60'000) return false;
    draw_frames(1);
  }
  return true;
}

bool Driver::settle() {
  draw_frames();
  const bool settled = until([&] {
    const View* shown = workbench_->shown();
    return session().run().overview().idle && shown != nullptr &&
           shown->request.options == session().viewer.options &&
           shown->request.live.frame ==
               session().run().overview().slots[session().playhead.frame()].frame &&
           !workbench_->is_painting();
  });
  draw_frames();
  return settled;
}

bool Driver::finish_tasks() {
  const bool finished = until([&] { return session().tasks().empty(); });
  draw_frames(6);
  return finished;
}

ImVec2 Driver::place(const std::string& landmark, float across, float down) {
  const auto found = workspace().item_rects.find(landmark);
  if (found == workspace().item_rects.end())
    throw std::runtime_error("the window has no " + landmark);
  const auto [min, max] = found->second;
  return {std::lerp(min.x, max.x, across), std::lerp(min.y, max.y, down)};
}

void Driver::send(std::vector<std::string> xdotool_arguments) {
  display_.xdotool(std::move(xdotool_arguments));
  draw_frames(2);
  until([&] { return !workbench_->has_input(); });
  draw_frames(1);
}

void Driver::move(ImVec2 to) {
  send({"mousemove", std::to_string(std::lround(to.x)), std::to_string(std::lround(to.y))});
}

void Driver::click(const std::string& landmark, float across) {
  move(place(landmark, across));
  send({"click", "--delay", "1", "1"});
}

void Driver::drag(ImVec2 from, ImVec2 to, int steps) {
  move(from);
  send({"mousedown", "1"});
  for (int step = 1; step <= steps; ++step) {
    const float share = static_cast<float>(step) / static_cast<float>(steps);
    move({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)});
  }
  send({"mouseup", "1"});
}

void Driver::enter(const std::string& text) {
  until([] { return ImGui::GetIO().WantTextInput; });
  send({"type", "--delay", "2", "--", text});
  press("Return");
}

Image Driver::look_at(const std::string& landmark) {
  const ImVec2 min = place(landmark, 0, 0);
  const ImVec2 max = place(landmark, 1, 1);
  display_.xdotool({"getmouselocation"});  // A round trip, so the server has drawn the last frame.
  return display_.screenshot({ivec3(min.x, min.y, 0), ivec3(max.x, max.y, 1)});
}

void Driver::drop(const std::string& path) {
  GLFWwindow* handle = glfwGetCurrentContext();
  const GLFWdropfun handler = glfwSetDropCallback(handle, nullptr);
  glfwSetDropCallback(handle, handler);
  std::array paths{path.c_str()};
  handler(handle, 1, paths.data());
  draw_frames();
}

}  // namespace billow
