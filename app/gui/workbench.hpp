#pragma once

#include "gui/imgui_host.hpp"
#include "gui/panels/surface_panel.hpp"
#include "gui/panels/views_panel.hpp"
#include "gui/widgets/input.hpp"

namespace billow {

/// The application's window, with its session and all its panels.
class Workbench {
 public:
  explicit Workbench(Document document);

  /// Sleeps until there is something to do, at most `timeout` seconds, and then draws one frame of
  /// the UI. Returns false once the user has quit.
  bool step(double timeout = 2);

  Workspace& workspace() { return workspace_; }
  Session& session() { return session_; }
  /// The last fully drawn view, or null before the first.
  const View* shown() const { return views_.painter().shown().get(); }
  bool is_painting() const { return views_.busy(); }
  bool has_input() const { return input_.has_activity(); }
  /// What the last `step` took, not counting its sleep.
  double frame_ms() const { return frame_ms_; }

 private:
  void wait_for_work(double timeout);
  void lay_out();
  void draw_main_column(float width, float height);
  void draw_surface_column();
  void save_screenshot();
  float ui_scale() const;

  Window window_;
  ImGuiHost imgui_;
  Input input_;
  ViewsPanel views_;
  SurfacePanel surface_;
  Session session_;
  Workspace workspace_;
  std::string title_;
  std::string message_;
  int frames_to_settle_ = 2;
  std::size_t drawn_progress_ = 0;
  double frame_ms_ = 0;
  Stopwatch age_;
  bool seeks_lost_work_ = true;
};

}  // namespace billow
