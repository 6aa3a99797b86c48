#pragma once

#include <glm/vec2.hpp>
#include <string>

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
  bool should_close() const;
  void set_title(const std::string& title);
  /// The monitor's scale for text and controls.
  float content_scale() const;

  /// Handles input; if there is none, sleeps up to `seconds` or until `wake` is called.
  static void wait_for_events(double seconds);
  /// May be called from any thread.
  static void wake();

 private:
  GLFWwindow* handle_ = nullptr;
};

}  // namespace billow
