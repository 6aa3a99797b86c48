#pragma once

#include <memory>
#include <optional>

#include "import/extension.hpp"
#include "import/loop.hpp"
#include "import/motion_estimator.hpp"
#include "import/sequence.hpp"
#include "solver/flow.hpp"

namespace billow {

/// A looping flow never ends.
enum class Playback : std::uint8_t { once, looping };

/// A flow that streams its frames from a `Sequence`. If that has no velocity, it needs two frames.
class ImportedFlow final : public Flow {
 public:
  ImportedFlow(std::shared_ptr<const Sequence> sequence, Playback playback);

  void advance() override { skip(1); }
  void skip(int frames) override;
  FlowFrame frame() const override;
  void archive(Archive& archive) override;

 private:
  void show_frame();
  void load(int index, Field& density, FaceField& velocity, std::span<Channel> channels);

  std::shared_ptr<const Sequence> sequence_;
  Playback playback_;
  std::optional<Loop> loop_;
  int frame_ = 0;
  Field density_;
  FaceField velocity_;
  std::vector<Channel> channels_;
  std::optional<Field> obstacles_;
  std::optional<VelocityExtension> extension_;
  std::optional<MotionEstimator> estimator_;
  int held_index_ = -1;  ///< A leading velocity belongs to the frame after its file's.
  Array held_velocity_;
};

}  // namespace billow
