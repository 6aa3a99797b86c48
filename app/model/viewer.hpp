#pragma once

#include "live/presenter.hpp"
#include "model/playhead.hpp"
#include "model/runs.hpp"

namespace billow {

/// Chooses the frame of a run to show, and has a `View` made of it.
class Viewer {
 public:
  explicit Viewer(std::function<void()> on_news) : presenter_(std::move(on_news)) {}

  /// Asks for a view of the playhead's frame, or of the best that there is in its place.
  void request(const Runs& runs, const Playhead& playhead);
  /// Takes the latest view that has been made. Throws, once, what made one fail.
  void take_latest() { view_ = presenter_.latest(); }

  /// It is null until the first frame is ready.
  const std::shared_ptr<const View>& view() const { return view_; }
  /// Whether a view has been asked for that is not yet made.
  bool awaits_view() const { return view_ && view_->request != requested_; }

  ViewOptions options;

 private:
  std::shared_ptr<const Frame> frame_to_show(const LiveRun& run, const Playhead& playhead);
  std::shared_ptr<const SmokeShot> styled_as(const Frame& frame, const Shot& shot);

  ViewRequest requested_;
  std::shared_ptr<const View> view_;
  std::shared_ptr<const SmokeShot> styled_as_;
  std::pair<int, SharedShot> awaited_;  ///< The playhead's frame and its shot, when last seen.
  Stopwatch waiting_;                   ///< It runs while there is nothing new to show for those.
  Presenter presenter_;
};

}  // namespace billow
