#include "gl/window.hpp"

#include <GLFW/glfw3.h>
#include <fmt/core.h>
#include <glad/gl.h>

#include <stdexcept>

namespace billow {
namespace {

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

}  // namespace

Window::Window(const std::string& title, glm::ivec2 size, bool visible) {
  if (glfwInit() == GLFW_FALSE) fail();
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
  glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  glfwWindowHint(GLFW_VISIBLE, visible ? GLFW_TRUE : GLFW_FALSE);
  handle_ = glfwCreateWindow(size.x, size.y, title.c_str(), nullptr, nullptr);
  if (handle_ == nullptr) fail();
  glfwSetWindowSizeLimits(handle_, 640, 400, GLFW_DONT_CARE, GLFW_DONT_CARE);
  glfwMakeContextCurrent(handle_);
  if (gladLoadGL(glfwGetProcAddress) == 0) fail();
  glfwSwapInterval(1);
}

Window::~Window() { glfwTerminate(); }

bool Window::should_close() const { return glfwWindowShouldClose(handle_) != GLFW_FALSE; }

void Window::set_title(const std::string& title) { glfwSetWindowTitle(handle_, title.c_str()); }

float Window::content_scale() const {
  float scale = 1;
  glfwGetWindowContentScale(handle_, &scale, nullptr);
  // Where the system scales the window itself, as macOS does, that part is already applied.
  int points = 0;
  int pixels = 0;
  glfwGetWindowSize(handle_, &points, nullptr);
  glfwGetFramebufferSize(handle_, &pixels, nullptr);
  return pixels > 0 ? scale * static_cast<float>(points) / static_cast<float>(pixels) : scale;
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
