#pragma once

#include "gui/imgui_host.hpp"
#include "gui/input.hpp"
#include "gui/views_panel.hpp"

namespace billow {

/// The window, and all that is in it.
class Workbench {
 public:
  explicit Workbench(Document document);

  /// Sleeps until there is something to do, at most `patience` seconds, and then draws one frame of
  /// the UI. Returns false once the user has quit.
  bool step(double patience = 2);

  Workspace& workspace() { return workspace_; }
  Session& session() { return session_; }
  /// The view on the screen, once it is whole; null before the first.
  const View* shown() const { return views_.painter().shown().get(); }
  bool is_painting() const { return views_.painter().busy(); }
  bool has_input() const { return input_.has_news(); }
  /// What the last `step` took, not counting its sleep.
  double frame_ms() const { return frame_ms_; }

 private:
  void wait_for_work(double patience);
  void lay_out();
  void save_screenshot();
  float ui_scale() const;

  Window window_;
  ImGuiHost imgui_;
  Input input_;
  ViewsPanel views_;
  Session session_;
  Workspace workspace_;
  std::string title_;
  std::string message_;
  int frames_to_settle_ = 2;
  std::size_t drawn_progress_ = 0;
  double frame_ms_ = 0;
};

}  // namespace billow
