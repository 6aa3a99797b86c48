#pragma once

#include <future>
#include <memory>
#include <optional>

#include "import/detect/motion_estimator.hpp"
#include "import/play/extension.hpp"
#include "import/play/loop.hpp"
#include "import/sequence.hpp"
#include "solver/stored_flow.hpp"

namespace billow {

/// A looping flow never ends. Stills are played once, and spare the work on a velocity.
enum class Playback : std::uint8_t { once, looping, stills };

/// A flow that streams its frames from a `Sequence`. If that has no velocity, one is estimated.
/// While one frame is in use, it reads and extends the next.
class ImportedFlow final : public Flow {
 public:
  ImportedFlow(std::shared_ptr<const Sequence> sequence, Playback playback);

  ~ImportedFlow() override { is_closing_ = true; }
  ImportedFlow(const ImportedFlow&) = delete;
  ImportedFlow& operator=(const ImportedFlow&) = delete;

  void advance() override { skip(1); }
  void skip(int frames) override;
  FlowFrame frame() const override { return shown_.view().renumbered(frame_); }
  void archive(Archive& archive) override;

 private:
  StoredFlow empty_frame() const;
  void show_frame();
  void play(int frame, StoredFlow& fields);
  void load(int index, StoredFlow& fields);

  std::shared_ptr<const Sequence> sequence_;
  Playback playback_;
  int frame_ = 0;
  int last_skip_ = 1;
  StoredFlow shown_;

  // These belong to `reading_` while that runs.
  StoredFlow next_;  ///< Its number is 0 while it holds no whole frame.
  std::optional<Loop> loop_;
  std::optional<VelocityExtension> extension_;
  std::optional<MotionEstimator> estimator_;
  int held_index_ = -1;  ///< A leading velocity belongs to the frame after its file's.
  Array held_velocity_;

  std::atomic<bool> is_closing_ = false;
  std::future<void> reading_;  ///< It is declared last, so that the destructor waits for it first.
};

}  // namespace billow
