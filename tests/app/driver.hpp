#pragma once

#include <optional>

#include "app/display.hpp"
#include "gui/workbench.hpp"

namespace billow {

/// The real window on a display of its own, worked with real mouse and key events. It runs in this
/// process, so that a test can find its controls and read its state.
class Driver {
 public:
  /// The user's files go to a scratch folder. Given no `preset`, it opens a small one from a file.
  explicit Driver(const std::string& preset = "", int width = 1280, int height = 720,
                  const std::string& state_folder = "");

  Workspace& workspace() { return workbench_->workspace(); }
  Session& session() { return workbench_->session(); }
  Workbench& workbench() { return *workbench_; }
  const VirtualDisplay& display() const { return display_; }
  std::filesystem::path file(const std::string& name) const { return home_ / name; }
  bool is_open() const { return open_; }

  /// Draws frames until `condition` holds.
  bool until(FunctionRef<bool()> condition);
  /// Until the engine is idle and the window shows what has been asked for. The window starts
  /// out playing, and only settles once it is paused.
  bool settle();
  /// Until no long work is left, and any dialog has its new size.
  bool finish_tasks();
  void draw_frames(int count = 3);

  /// A point of a landmark, as shares of its width and height.
  ImVec2 place(const std::string& landmark, float across = 0.5F, float down = 0.5F);
  void move(ImVec2 to);
  void click(const std::string& landmark, float across = 0.5F);
  void drag(ImVec2 from, ImVec2 to, int steps = 3);
  void press(const std::string& keys) { send({"key", keys}); }
  /// Types, and then presses Enter.
  void enter(const std::string& text);
  /// Where the mouse is. Xvfb has no file manager to drag from, so this calls the drop handler.
  void drop(const std::string& path);
  void send(std::vector<std::string> xdotool_arguments);
  Image look_at(const std::string& landmark);

 private:
  TemporaryFolder home_;
  VirtualDisplay display_;
  std::optional<Workbench> workbench_;
  bool open_ = true;
};

}  // namespace billow
