#pragma once

#include <glm/vec2.hpp>
#include <string>

#include "grid/image.hpp"

struct GLFWwindow;

namespace billow {

enum class Visibility : std::uint8_t { shown, hidden };

/// A GLFW window with a current OpenGL 3.3 core context. Only one may exist at a time.
class Window {
 public:
  /// Throws if there is no display or no OpenGL 3.3. The message suggests `billow bake`.
  Window(const std::string& title, glm::ivec2 size, Visibility visibility = Visibility::shown);
  ~Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  /// Whether the environment names a display.
  static bool has_display();

  GLFWwindow* handle() const { return handle_; }
  /// Whether the user has asked to close it since the last call.
  bool take_close_request();
  void set_title(const std::string& title);
  /// Reads back what has been drawn since the last swap.
  Image read_pixels() const;
  /// The monitor's scale for text and controls.
  float content_scale() const;

  /// Takes the size that is `wanted`, as far as the main monitor has room. For a size of 0 it fills
  /// most of that, but is no smaller than 1280×720.
  void fit_to_monitor(glm::ivec2 wanted);
  /// Its size when it does not fill the screen.
  glm::ivec2 windowed_size() const;

  bool is_full_screen() const;
  void set_full_screen(bool on);

  /// Handles input; if there is none, sleeps up to `seconds` or until `wake` is called.
  static void wait_for_events(double seconds);
  /// Ends a `wait_for_events`. It may be called from any thread.
  static void wake();

 private:
  GLFWwindow* handle_ = nullptr;
  glm::ivec2 windowed_corner_{0};
  glm::ivec2 windowed_size_{0};
};

}  // namespace billow
