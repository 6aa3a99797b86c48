#pragma once

#include <memory>
#include <string>
#include <vector>

#include "bake/bake_options.hpp"
#include "model/plots.hpp"
#include "model/user_files.hpp"
#include "model/viewer.hpp"

namespace billow {

struct Message {
  std::string text;
  bool is_error = false;
  Stopwatch age;
  std::optional<Preset> mended;  ///< This is a refused edit, with a source that is large enough.
};

/// Ties together all that the window shows, with no ImGui or OpenGL in it: the document, its live
/// run, and the runs that it is compared with. An action that fails leaves the run as it was and
/// puts its cause in `message`.
class Session {
 public:
  /// `on_news` is called from other threads when `update` has something to take.
  Session(Document document, std::function<void()> on_news);

  /// Call it once for each frame of the UI. `shown` is the view on screen, for playback to wait on.
  void update(const View* shown);

  /// After an edit while paused, gives a quick redo a few milliseconds to become a view. That is
  /// less than a software renderer would spend on one more frame with the old picture.
  void catch_quick_redo();

  /// Returns whether `action` succeeded.
  bool attempt(FunctionRef<void()> action);
  void tell(std::string text) { message = {std::move(text)}; }

  const Document& document() const { return document_; }
  const Preset& preset() const { return document_.preset(); }
  const Shot& shot() const { return *document_.shot(); }
  /// The number that the frame under the playhead has in the run's files.
  FrameNumber number() const { return shot().number_of(playhead.frame()); }
  /// The camera at that frame.
  Camera camera() const { return at_frame(preset().camera, number()); }
  /// Takes an edited copy of that. Only a change of a value with keyframes can be undone.
  void move_camera(const Camera& moved);
  /// The preset with the values that its keyframes have at that frame.
  Preset shown_preset() const;
  /// Takes an edited copy of that, and sets a key for each edited value that has keyframes.
  bool edit_shown(Preset shown);
  void mark_as_given() { document_.mark_as_given(); }
  bool open(const Document& document);
  void replace(Document document);  ///< Throws.
  bool save_as(const std::filesystem::path& path);
  bool edit(const Preset& preset);
  /// The same for a preset whose files are open already.
  bool edit(const SharedShot& shot);
  /// Closes a step of the undo history and secures the work against a crash.
  void end_gesture();
  void undo();
  void redo();
  /// Before quitting, once the user has had their say on unsaved work.
  void close(std::array<int, 2> window_size);

  const LiveRun& run() const { return run_; }
  /// Of the frame in `view`; `stale` if the timeline has moved on or no longer holds it.
  FrameStatus status_of(const View& view) const;
  void pin();
  /// Pins a finished result, and shows it beside the live run.
  bool pin_files(const std::string& path);

  /// The views and the plots are made of these.
  Runs runs() const { return {run_, pins, comparison_ ? &*comparison_ : nullptr}; }
  /// It has the playhead as its marker, if it is over time.
  Plot plot(PlotKind kind) const;

  /// Describes any long work that a first frame waits for. It is mostly empty.
  std::string activity() const {
    return run_.overview().activity + (comparison_ ? comparison_->activity() : "");
  }
  /// Whether the views show every method side by side.
  bool compares_methods() const { return comparison_.has_value(); }
  void set_comparing_methods(bool on);

  /// Starts long work, whose sequel `update` runs. A failure becomes the message.
  std::shared_ptr<Task> start_task(std::string title, Task::Work work);
  /// The same for work that only suits this project. Opening another cancels it.
  void start_task_of_project(std::string title, const Task::Work& work);
  const std::vector<std::shared_ptr<Task>>& tasks() const { return tasks_; }

  const Settings& settings() const { return settings_; }
  void change_settings(const Settings& settings);

  Playhead playhead;
  Pins pins;
  Viewer viewer;
  Message message;
  Measure measure = Measure::none;  ///< Every run takes this, for the plot that is on show.

 private:
  void finish_tasks();
  /// Passes any change of the pins on to the document.
  void note_pins();
  /// Drops the comparison if `action` fails.
  void with_comparison(FunctionRef<void(MethodComparison&)> action);
  void run_shot(const SharedShot& shot);
  void remember(const std::string& path);

  std::function<void()> on_news_;
  Document document_;
  Settings settings_ = Settings::load();
  Recovery recovery_;
  bool just_edited_ = false;
  LiveRun run_;
  std::optional<MethodComparison> comparison_;
  std::vector<std::shared_ptr<Task>> tasks_;
  std::vector<std::weak_ptr<Task>> tasks_of_project_;
  int noted_pins_ = 0;  ///< The document has this version of them.
};

}  // namespace billow
