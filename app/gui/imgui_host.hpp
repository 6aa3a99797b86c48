#pragma once

#include "gl/window.hpp"

namespace billow {

/// Dear ImGui in a window, with Billow's font and theme.
class ImGuiHost {
 public:
  explicit ImGuiHost(const Window& window);
  ~ImGuiHost();
  ImGuiHost(const ImGuiHost&) = delete;
  ImGuiHost& operator=(const ImGuiHost&) = delete;

  void begin_frame(float scale);
  /// Draws the frame; `show_frame` then puts it on the screen.
  static void end_frame();
  void show_frame() const;

 private:
  const Window& window_;
  float scale_ = 1;
};

}  // namespace billow
