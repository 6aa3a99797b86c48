#pragma once

#include <span>

#include "live/worker.hpp"

namespace billow {

/// A shot that is computed in the background, with a snapshot of its frames that holds still while
/// the UI draws. The window has one for its document, and others for pins and comparisons.
class LiveRun {
 public:
  /// This and `set_shot` throw as `Worker::set_shot` does.
  LiveRun(SharedShot shot, double budget, std::function<void()> on_news,
          const std::vector<Timeline::Slot>& known = {});

  const Shot& shot() const { return *shot_; }
  void set_shot(const SharedShot& shot);
  void set_budget(double bytes) { worker_.set_budget(bytes); }
  /// Asks for the frame `wanted` before any other, and takes a new snapshot.
  void update(int wanted, Measure measure = Measure::none);
  /// Updates it until `is_ready`. Throws what stops the run, and `Cancelled` as parallel loops do.
  void wait_until(int wanted, Measure measure, FunctionRef<bool()> is_ready);
  /// The same, until that frame is exact.
  std::shared_ptr<const Frame> wait_for(int frame);

  const Worker::Overview& overview() const { return overview_; }
  /// It is null unless the snapshot has a result for that frame.
  std::shared_ptr<const Frame> result(int frame) const;
  /// Returns the mesh of `frame`, or until that is made the latest one before it.
  std::shared_ptr<const TexturedMesh> mesh(int frame) const;
  /// It is `stale` if the timeline has moved on, or no longer holds the frame.
  FrameStatus status_of(const Frame& frame) const;

 private:
  SharedShot shot_;
  Worker worker_;
  Worker::Overview overview_;
  int wanted_ = 1;
  Measure measure_ = Measure::none;
};

/// A run as a curve of the plots. Its slots are valid until the run or the pin next changes.
struct PlottedRun {
  std::string label;
  std::span<const Timeline::Slot> slots;
  std::size_t curve = 0;  ///< It chooses the colour.
  bool is_from_files = false;
  int shift = 0;  ///< Its frames come this much later in the live run.
};

/// Opens a preset with a source that suits its target, since one is shown even if the method needs
/// none. Throws `InputError`.
SharedShot open_to_watch(Preset preset, OpenFiles files = {});

}  // namespace billow
