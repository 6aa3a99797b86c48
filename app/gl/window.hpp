#pragma once

#include <glm/vec2.hpp>
#include <string>

#include "render/image.hpp"

struct GLFWwindow;

namespace billow {

/// A GLFW window with a current OpenGL 3.3 core context. Only one may exist at a time.
class Window {
 public:
  /// Throws, with a pointer to `billow bake`, if there is no display or no OpenGL 3.3.
  Window(const std::string& title, glm::ivec2 size, bool visible = true);
  ~Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  GLFWwindow* handle() const { return handle_; }
  /// Whether the user has asked to close it since the last call.
  bool take_close_request();
  void set_title(const std::string& title);
  /// What has been drawn for the next swap.
  Image read_pixels() const;
  /// The monitor's scale for text and controls.
  float content_scale() const;

  /// Fills most of the main monitor, but is no smaller than 1280×720 where that fits.
  void fit_to_monitor();

  /// Handles input; if there is none, sleeps up to `seconds` or until `wake` is called.
  static void wait_for_events(double seconds);
  /// May be called from any thread.
  static void wake();

 private:
  GLFWwindow* handle_ = nullptr;
};

}  // namespace billow
