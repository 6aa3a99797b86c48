#pragma once

#include <memory>
#include <string>
#include <vector>

#include "pipeline/worker.hpp"

namespace billow {

/// What the window shows and what its panels can do, with no ImGui or OpenGL in it. An action that
/// fails leaves the run as it was and puts its cause in `error`.
class Session {
 public:
  /// `on_news` is called from another thread when `update` has something to take.
  Session(std::string name, const Preset& preset, std::function<void()> on_news);

  /// Takes the engine's finished frames. Call it once for each frame of the UI.
  void update();

  void open(const std::string& name_or_path);
  void restart();
  void set_playing(bool playing);
  void retune(const TransferOptions& options);
  /// Runs any other action in the same way.
  void attempt(FunctionRef<void()> action);

  const std::string& name() const { return name_; }
  const Preset& preset() const { return preset_; }
  Camera& camera() { return preset_.camera; }
  bool playing() const { return playing_; }
  /// Null until the first frame is done.
  const std::shared_ptr<const Snapshot>& snapshot() const { return snapshot_; }
  /// The frames since the run began or last started over.
  const std::vector<FrameStats>& history() const { return history_; }
  /// The same for the run before, to compare with.
  const std::vector<FrameStats>& earlier_history() const { return earlier_history_; }
  const std::string& error() const { return error_; }

 private:
  std::string name_;
  Preset preset_;
  bool playing_ = true;
  std::shared_ptr<const Snapshot> snapshot_;
  std::vector<FrameStats> history_;
  std::vector<FrameStats> earlier_history_;
  std::string error_;
  Worker worker_;
};

}  // namespace billow
