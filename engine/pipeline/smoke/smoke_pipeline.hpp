#pragma once

#include <optional>
#include <vector>

#include "pipeline/pipeline.hpp"
#include "pipeline/smoke/look_stage.hpp"
#include "pipeline/smoke/stepper.hpp"
#include "render/volume.hpp"

namespace billow {

/// A target, a source and a method, stepped together from the first frame on.
class SmokePipeline final : public Pipeline {
 public:
  explicit SmokePipeline(const SmokeShot& shot, const StartOptions& options = {});
  /// Opens a preset, which must be one of smoke.
  explicit SmokePipeline(const Preset& preset, const StartOptions& options = {});

  const FrameStats& advance() override;
  void skip_toward(int frame) override;
  void archive(Archive& archive) override;
  Picture picture() override;
  Picture::Panel result_panel(int height) override;
  std::span<const glm::vec4> particles() const override { return stepper_.method()->particles(); }
  bool has_source() const override { return stepper_.flow(Role::source) != nullptr; }
  SmokePipeline* smoke() override { return this; }

  const SmokeShot& shot() const { return *Pipeline::shot().smoke(); }
  FlowFrame target() const { return stepper_.flow(Role::target)->frame(); }
  std::optional<FlowFrame> source() const;
  Method& method() { return *stepper_.method(); }
  /// The frame with the preset's look on it, or null if it has none.
  const Image* styled_picture() const { return look_ ? &look_->picture() : nullptr; }
  Picture::Panel flow_panel(Role role, int height);
  /// Draws the result as `draw_six_way` does, as large as its picture.
  LinearImage six_way_picture();

 private:
  void adopt(const Shot& changed, const Invalidation& invalid) override;
  /// It is found when it is first asked for.
  const Framing& framing();
  /// It is valid until the next call.
  Subject result_subject();

  Stepper stepper_;
  std::optional<LookStage> look_;
  std::optional<Framing> framing_;
  std::vector<Solid> result_solids_;
  Array spare_voxels_;
};

}  // namespace billow
