#pragma once

#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <thread>

#include "pipeline/pipeline.hpp"
#include "render/volume.hpp"

namespace billow {

/// A finished frame, lit and ready to draw. It never changes, so any thread may hold it.
struct Snapshot {
  std::array<Volume, 3> volumes;  ///< The target, the source and the result.
  FrameStats stats;
};

/// Runs a pipeline on a thread of its own, at no more than 24 frames a second, and starts over at
/// the end. No call here waits for a frame: each leaves a request or takes what is ready.
class Worker {
 public:
  /// What has happened since the last `take_news`.
  struct News {
    std::shared_ptr<const Snapshot> latest;  ///< Null if there is no new frame.
    std::vector<FrameStats> stats;           ///< Of every new frame, shown or not.
    std::string error;                       ///< Why the run has stopped, if it has.
  };

  /// `on_news` is called on the worker's thread. Throws `InputError` as `run` does.
  Worker(const Preset& preset, std::function<void()> on_news);
  ~Worker();
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  /// Drops the frame in progress and starts `preset` from its first frame, which is computed even
  /// while paused. Throws `InputError`, and changes nothing, if the preset cannot run.
  void run(const Preset& preset);
  /// Applies from the next frame on. Throws as `run` does.
  void retune(const TransferOptions& options);
  void set_playing(bool playing);

  News take_news();

 private:
  void work();
  std::shared_ptr<const Snapshot> compute(const Preset& preset, bool restart);

  std::function<void()> on_news_;
  std::unique_ptr<Pipeline> pipeline_;  ///< Only the worker's thread touches it.
  std::atomic<bool> abandon_frame_ = false;

  std::mutex mutex_;  ///< Guards the members below, and is never held during a frame.
  std::condition_variable wake_;
  Preset preset_;
  bool restart_ = false;
  bool playing_ = true;
  bool quit_ = false;
  News news_;

  std::thread thread_;
};

}  // namespace billow
