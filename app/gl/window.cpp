#include "gl/window.hpp"

#include <GLFW/glfw3.h>
#include <fmt/format.h>
#include <glad/gl.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <glm/common.hpp>
#include <span>
#include <stdexcept>

namespace billow {
namespace {

constexpr glm::ivec2 smallest_window(1000, 600);

[[noreturn]] void fail() {
  const char* cause = nullptr;
  glfwGetError(&cause);
  const std::string message = fmt::format(
      "cannot open a window ({}). To make pictures without a display, run: billow bake plume-2d "
      "--out DIR",
      cause != nullptr ? cause : "OpenGL 3.3 is not available");
  glfwTerminate();
  throw std::runtime_error(message);
}

/// Returns how many of a monitor's units make one of a window's. Wayland gives the monitor's size
/// in pixels and the window's in scaled points. Every other system has one unit for both.
float monitor_units_per_point([[maybe_unused]] GLFWmonitor* monitor) {
  float scale = 1;
#ifdef GLFW_PLATFORM
  if (glfwGetPlatform() == GLFW_PLATFORM_WAYLAND)
    glfwGetMonitorContentScale(monitor, &scale, nullptr);
#endif
  return std::max(scale, 1.0F);
}

}  // namespace

Window::Window(const std::string& title, glm::ivec2 size, Visibility visibility) {
#ifdef GLFW_PLATFORM
  // GLFW 3.4 would try Wayland first, whose library complains aloud where there is none.
  if (std::getenv("WAYLAND_DISPLAY") == nullptr &&
      glfwPlatformSupported(GLFW_PLATFORM_X11) == GLFW_TRUE)
    glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
#endif
  if (glfwInit() == GLFW_FALSE) fail();
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  glfwWindowHint(GLFW_VISIBLE, visibility == Visibility::shown ? GLFW_TRUE : GLFW_FALSE);
  handle_ = glfwCreateWindow(size.x, size.y, title.c_str(), nullptr, nullptr);
  if (handle_ == nullptr) fail();
  glfwSetWindowSizeLimits(handle_, smallest_window.x, smallest_window.y, GLFW_DONT_CARE,
                          GLFW_DONT_CARE);
  glfwMakeContextCurrent(handle_);
  if (gladLoadGL(glfwGetProcAddress) == 0) fail();
  glfwSwapInterval(1);
}

bool Window::has_display() {
  return std::ranges::any_of(std::array{"DISPLAY", "WAYLAND_DISPLAY"}, [](const char* variable) {
    const char* value = std::getenv(variable);
    return value != nullptr && *value != '\0';
  });
}

Window::~Window() { glfwTerminate(); }

bool Window::take_close_request() {
  const bool asked = glfwWindowShouldClose(handle_) != GLFW_FALSE;
  glfwSetWindowShouldClose(handle_, GLFW_FALSE);
  return asked;
}

void Window::fit_to_monitor(glm::ivec2 wanted) {
  GLFWmonitor* monitor = glfwGetPrimaryMonitor();
  if (monitor == nullptr) return;
  glm::ivec2 corner(0);
  glm::ivec2 room(0);
  glfwGetMonitorWorkarea(monitor, &corner.x, &corner.y, &room.x, &room.y);
  room = glm::vec2(room) / monitor_units_per_point(monitor);
  if (room.x <= 0 || room.y <= 0) return;
  if (wanted.x <= 0 || wanted.y <= 0) wanted = glm::max(room * 7 / 8, glm::ivec2(1280, 720));
  const glm::ivec2 size = glm::min(glm::max(wanted, smallest_window), room);
  glfwSetWindowSize(handle_, size.x, size.y);
  glfwSetWindowPos(handle_, corner.x + (room.x - size.x) / 2, corner.y + (room.y - size.y) / 2);
}

glm::ivec2 Window::windowed_size() const {
  glm::ivec2 size = windowed_size_;
  if (!is_full_screen()) glfwGetWindowSize(handle_, &size.x, &size.y);
  return size;
}

bool Window::is_full_screen() const { return glfwGetWindowMonitor(handle_) != nullptr; }

void Window::set_full_screen(bool on) {
  if (on == is_full_screen()) return;
  if (!on) {
    glfwSetWindowMonitor(handle_, nullptr, windowed_corner_.x, windowed_corner_.y, windowed_size_.x,
                         windowed_size_.y, GLFW_DONT_CARE);
    return;
  }
  glfwGetWindowPos(handle_, &windowed_corner_.x, &windowed_corner_.y);
  glfwGetWindowSize(handle_, &windowed_size_.x, &windowed_size_.y);
  // It fills the monitor that its middle is on, which in a lecture is often the projector.
  int count = 0;
  GLFWmonitor** monitors = glfwGetMonitors(&count);
  GLFWmonitor* chosen = glfwGetPrimaryMonitor();
  for (GLFWmonitor* monitor : std::span(monitors, count)) {
    glm::ivec2 corner(0);
    glfwGetMonitorPos(monitor, &corner.x, &corner.y);
    const glm::ivec2 middle = windowed_corner_ + windowed_size_ / 2 - corner;
    const GLFWvidmode* mode = glfwGetVideoMode(monitor);
    if (middle.x >= 0 && middle.y >= 0 && middle.x < mode->width && middle.y < mode->height)
      chosen = monitor;
  }
  if (chosen == nullptr) return;
  const GLFWvidmode* mode = glfwGetVideoMode(chosen);
  glfwSetWindowMonitor(handle_, chosen, 0, 0, mode->width, mode->height, mode->refreshRate);
  glfwSetWindowAttrib(handle_, GLFW_AUTO_ICONIFY, GLFW_FALSE);
}

Image Window::read_pixels() const {
  glm::ivec2 size(0);
  glfwGetFramebufferSize(handle_, &size.x, &size.y);
  Image image(size.x, size.y);
  for (int y = 0; y < size.y; ++y)
    glReadPixels(0, size.y - 1 - y, size.x, 1, GL_RGBA, GL_UNSIGNED_BYTE, image.at(0, y));
  return image;
}

void Window::set_title(const std::string& title) { glfwSetWindowTitle(handle_, title.c_str()); }

float Window::content_scale() const {
  float scale = 1;
  glfwGetWindowContentScale(handle_, &scale, nullptr);
  // Where the system scales the window itself, as macOS does, that part is already applied.
  int points = 0;
  int pixels = 0;
  glfwGetWindowSize(handle_, &points, nullptr);
  glfwGetFramebufferSize(handle_, &pixels, nullptr);
  if (pixels > points) return scale * static_cast<float>(points) / static_cast<float>(pixels);
  // Many X servers report no scale even for a 4K monitor.
  GLFWmonitor* monitor = glfwGetPrimaryMonitor();
  const GLFWvidmode* mode = monitor != nullptr ? glfwGetVideoMode(monitor) : nullptr;
  constexpr int high_dpi_height = 2000;
  return scale == 1 && mode != nullptr && mode->height >= high_dpi_height ? 2 : scale;
}

void Window::wait_for_events(double seconds) {
  if (seconds > 0) {
    glfwWaitEventsTimeout(seconds);
  } else {
    glfwPollEvents();
  }
}

void Window::wake() { glfwPostEmptyEvent(); }

}  // namespace billow
