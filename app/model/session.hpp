#pragma once

#include <memory>
#include <string>
#include <vector>

#include "bake/export_job.hpp"
#include "core/stopwatch.hpp"
#include "live/look_track.hpp"
#include "live/presenter.hpp"
#include "live/worker.hpp"
#include "model/method_comparison.hpp"
#include "model/user_files.hpp"

namespace billow {

/// A run set aside to compare with.
struct PinnedRun {
  Preset preset;
  std::vector<Timeline::Slot> slots;  ///< Only the latest pin keeps its pictures.
  int number = 0;
  std::string name;  ///< The user may give it one.
  bool is_hidden = false;
  bool is_complete = false;
};

struct Message {
  std::string text;
  bool is_error = false;
  Stopwatch age;
};

/// All that the window shows and can do, with no ImGui or OpenGL in it. An action that fails leaves
/// the run as it was and puts its cause in `message`.
class Session {
 public:
  /// `on_news` is called from other threads when `update` has something to take.
  Session(Document document, std::function<void()> on_news);

  /// Call it once for each frame of the UI. `shown` is the view on screen, for playback to wait on.
  void update(const View* shown);
  /// How long the UI may sleep if nothing happens, in seconds.
  double time_to_spare() const;

  /// After an edit while paused, gives a quick redo a few milliseconds to become a view. That is
  /// less than a software renderer would spend on one more frame with the old picture.
  void catch_quick_redo();
  /// Whether a view has been asked for that is not yet made.
  bool awaits_view() const { return view_ && view_->request != requested_; }

  /// Returns whether `action` succeeded.
  bool attempt(FunctionRef<void()> action);
  void tell(std::string text) { message = {std::move(text)}; }

  const Document& document() const { return document_; }
  const Preset& preset() const { return document_.preset(); }
  Camera& camera() { return document_.camera(); }
  bool open(const Document& document);
  void replace(Document document);  ///< Throws.
  bool save_as(const std::filesystem::path& path);
  /// Saves a copy for others, and copies the files that it reads into a folder beside it.
  bool save_with_files(const std::filesystem::path& path);
  bool edit(Preset preset);
  /// Closes a step of the undo history and secures the work against a crash.
  void end_gesture();
  void undo();
  void redo();
  /// Before quitting, once the user has had their say on unsaved work.
  void close() { recovery_.discard(); }

  int frame() const { return frame_; }
  void seek(int frame);
  bool playing() const { return playing_; }
  void set_playing(bool playing);
  const Worker::Overview& overview() const { return overview_; }
  /// Null until the first frame is ready.
  const std::shared_ptr<const View>& view() const { return view_; }
  /// The current frame of a preset with a surface, or while that is not made the latest before it.
  std::shared_ptr<const TexturedMesh> surface() const;
  /// Of the frame in `view`; `stale` if the timeline has moved on or no longer holds it.
  FrameStatus status_of(const View& view) const;

  const std::vector<PinnedRun>& pins() const { return pins_; }
  void pin();
  void rename_pin(std::size_t index, std::string name) { pins_[index].name = std::move(name); }
  void hide_pin(std::size_t index, bool is_hidden) { pins_[index].is_hidden = is_hidden; }
  void remove_pin(std::size_t index);
  void clear_pins();
  /// Its name; or what sets it apart from the other pins, or else from the current run.
  std::string label_of(const PinnedRun& pin) const;
  bool is_completing_pins() const { return pin_worker_ != nullptr; }

  struct Run {
    std::string label;
    std::vector<Timeline::Slot> slots;
  };
  /// What the plots compare: every method, or this run and the pins that are not hidden.
  std::vector<Run> runs() const;

  /// Describes any long work that a first frame waits for. It is mostly empty.
  std::string activity() const {
    return overview_.activity + (comparison_ ? comparison_->activity() : "");
  }
  /// Whether the views show every method side by side.
  bool compares_methods() const { return comparison_.has_value(); }
  void set_comparing_methods(bool on);

  bool start_export(const Preset& preset, const BakeOptions& options);
  /// Null unless an export is running.
  ExportJob* export_job() { return export_.get(); }

  const Settings& settings() const { return settings_; }
  void change_settings(const Settings& settings);

  ViewOptions options;
  bool looping = true;
  bool comparing = false;  ///< The result shares its view with the pinned run,
  bool peeking = false;    ///< or for a moment gives all of it up.
  Message message;

 private:
  void take_overview();
  FrameStatus status_of(const Frame& frame) const;
  bool has_room_for(const PinnedRun& pin) const;
  void play_on(const View* shown);
  void request_view();
  std::shared_ptr<const Preset> styled_as(const Frame& frame);
  void complete_pins();
  /// Drops the comparison if `action` fails.
  void with_comparison(FunctionRef<void(MethodComparison&)> action);
  void remember(const std::string& path);

  std::function<void()> on_news_;
  Document document_;
  Settings settings_ = Settings::load();
  Recovery recovery_;
  int frame_ = 1;
  bool playing_ = true;
  bool just_edited_ = false;
  bool is_in_gesture_ = false;
  double ms_ahead_ = 0;  ///< Of the playback clock: the next frame is due when this runs out.
  Stopwatch clock_;
  Worker::Overview overview_;
  ViewRequest requested_;
  std::shared_ptr<const Preset> styled_as_;
  Stopwatch waiting_;  ///< For the current frame.
  std::shared_ptr<const View> view_;
  std::vector<PinnedRun> pins_;
  int pins_made_ = 0;
  std::optional<LookTrack> look_track_;
  std::vector<LookTrack::Made> looks_;  ///< By frame, as of the overview.
  Worker worker_;
  std::unique_ptr<Worker> pin_worker_;  ///< Computes the rest of the first incomplete pin.
  std::optional<MethodComparison> comparison_;
  Presenter presenter_;
  std::unique_ptr<ExportJob> export_;
};

/// Returns the preset whose pictures are those that the window shows for `preset`.
Preset as_shown(Preset preset);

/// The command that bakes `preset` as `options` say.
std::string command_line(const Document& document, const Preset& preset,
                         const BakeOptions& options);

}  // namespace billow
