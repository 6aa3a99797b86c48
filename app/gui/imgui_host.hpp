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

  static void begin_frame();
  void end_frame() const;

 private:
  const Window& window_;
};

}  // namespace billow
