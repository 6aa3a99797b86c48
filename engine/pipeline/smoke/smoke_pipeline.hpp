#pragma once

#include <optional>

#include "analysis/quality.hpp"
#include "appearance/appearance.hpp"
#include "pipeline/requirements.hpp"
#include "pipeline/smoke/stepper.hpp"
#include "render/rays.hpp"
#include "surface/texturing.hpp"

namespace billow {

/// The preset's files must be open.
Appearance make_appearance(const Preset& preset);

/// A target, a source and a method, stepped together from the first frame on.
class Pipeline {
 public:
  /// Simulates or reads the preset's flows. `progress` hears of the method's preparation.
  explicit Pipeline(const Preset& preset, WithSource with_source = WithSource::if_needed,
                    Progress progress = ignore_progress);
  /// Takes its frames from the given flows instead. `source` may be null if the method needs none.
  Pipeline(const Preset& preset, std::unique_ptr<Flow> target, std::unique_ptr<Flow> source);

  /// Computes the next frame. After an exception the pipeline is not to be used again.
  const FrameStats& advance();

  /// Goes on from the current frame with other options for the method or the pictures, or another
  /// length. Throws `InputError`, and changes nothing, if `preset` differs in more than that.
  void change(Preset preset);

  /// Saves its state, or loads that of a pipeline made the same way.
  void archive(Archive& archive);

  /// The preset's files are open.
  const Preset& preset() const { return preset_; }
  const FrameStats& stats() const { return stats_; }
  FlowFrame target() const { return stepper_.flow(Role::target)->frame(); }
  std::optional<FlowFrame> source() const;
  Method& method() { return *stepper_.method(); }
  /// Where the smoke of the whole run is, if the camera frames that. It is found when first asked
  /// for.
  const Framing& framing();
  /// The frame with the preset's look on it, or null if it has none.
  const Image* styled_picture() const { return styled_ ? &styled_->picture : nullptr; }

  /// The textured surface of a preset that has one, or else null.
  const std::shared_ptr<const TexturedMesh>& surface() const { return surface_; }

 private:
  void make_stages(Progress progress);
  void advance_surface();

  Preset preset_;
  Stepper stepper_;
  std::optional<Appearance> appearance_;
  std::optional<StyledFrame> styled_;
  std::optional<SurfaceTexturing> texturing_;
  std::shared_ptr<const TexturedMesh> surface_;
  std::optional<Framing> framing_;
  FrameStats stats_;
};

/// Runs `preset` to its end and judges the result.
Quality measure_quality(const Preset& preset);

}  // namespace billow
