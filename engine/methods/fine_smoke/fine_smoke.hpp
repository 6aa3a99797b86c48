#pragma once

#include "grid/upsample.hpp"
#include "methods/fine_smoke/channel_guide.hpp"
#include "methods/fine_smoke/obstacle_mask.hpp"
#include "methods/fine_smoke/scalar_guide.hpp"
#include "methods/fine_smoke/zone_weights.hpp"
#include "methods/method.hpp"
#include "solver/smoke.hpp"

namespace billow {

/// The fine smoke of a method that adds detail to the target's velocity: the target's scene on the
/// fine grid, advected by U_final = U_t + U_h.
class FineSmoke {
 public:
  /// If the scene asks for that, the density and the dye get a `DensityGuide`, colours follow the
  /// density, and other imported channels get a `ChannelGuide`. A built-in fire burns by itself.
  FineSmoke(const Grid& coarse, int factor, const Scene& scene);
  /// The same, with another guide in place of the `DensityGuide`.
  void set_guides(MakeGuide make_guide, Burning burning = Burning::steady);

  /// Unless the scene has a number of steps, smoke moves at most `longest_step` cells in each.
  void begin_frame(const FlowFrame& target, float longest_step = longest_plain_step);
  /// The steps into which the current frame is split, in order.
  std::span<const Step> steps() const { return steps_; }
  /// Finishes the frame, in all its steps. `detail` may be null; none of its components exceeds
  /// `detail_speed`. It is the detail in the middle of the frame, and drifts with the target's
  /// flow.
  void advect(const FaceField* detail, vec3 detail_speed);
  /// Makes only one step, for a method whose detail changes from each to the next.
  void advect(Step step, const FaceField* detail, vec3 detail_speed);
  /// No guide holds a built-in fire to the target's. It only burns as much if it is carried as that
  /// one is, and in short steps.
  bool may_be_traced() const { return !smoke_.burns(); }
  /// These two make a step along a trace. The first returns the samples that it must cover.
  const Region& begin_traced_step(Step step, SpeedIn speed_in, vec3 detail_speed);
  void finish_traced_step(Step step, Trace trace);

  /// A density that moves by other means than advection, such as particles.
  struct PlacedDensity {
    FunctionRef<void(Field&)> write;  ///< It writes the density onto zeros.
    vec3 reach{0};                    ///< No smoke has moved farther than this,
    std::span<const Box> new_cells;   ///< or has appeared anywhere but in these cells.
  };
  /// Finishes the frame with that density. Channels are still advected, with `detail` if not null.
  void place(const PlacedDensity& density, const FaceField* detail);

  /// Sets `detail` on `region` to the curl of `potential`, once that is weighted by the zones and
  /// has faded toward obstacles and closed sides. So it has no divergence and passes through
  /// neither.
  void take_curl(const Region& region, Potential& potential, FaceField& detail) const;

  /// Goes back to a saved frame, whose target was `target`; that is null for the empty state.
  void restore(const SmokeState& state, const FlowFrame* target);
  /// It lasts until the next call or frame.
  const FaceField& whole_velocity(const FaceField* detail);
  /// The same, but only on the lower faces of those cells.
  const FaceField& velocity_on(const Region& cells, const FaceField* detail);

  const Grid& grid() const { return smoke_.grid(); }
  const Smoke& smoke() const { return smoke_; }
  const ZoneWeights& zone_weights() const { return zone_weights_; }
  const ObstacleMask& obstacles() const { return obstacles_; }
  std::span<const Solid> solids() const { return obstacles_.solids(); }
  const Scene& scene() const { return scene_; }
  /// Reads U_t, the target's velocity on the fine grid.
  const VelocityUpsampler& target_velocity() const { return target_velocity_; }
  /// It serves all the stages of the method.
  const ScratchPool& pool() const { return pool_; }

 private:
  void begin_step(Step step, vec3 top_speed, const SpeedIn* speed_in = nullptr);
  void finish_step(Step step);

  Scene scene_;
  int factor_;
  std::vector<Step> steps_;
  vec3 target_speed_{0};
  Region coarse_samples_;
  Region fine_samples_;
  VelocityUpsampler target_velocity_;
  ScratchPool pool_;
  std::optional<Scratch<FaceField>> shown_velocity_;  ///< It is only taken between frames.
  ObstacleMask obstacles_;
  ZoneWeights zone_weights_;
  Smoke smoke_;
  /// There is a place for each scalar, which may be null, or none at all.
  std::vector<std::unique_ptr<ScalarGuide>> guides_;
  std::vector<std::vector<Box>> guided_cells_;  ///< Each scalar may appear in these.
};

/// The common part of the methods whose result is a `FineSmoke`.
class FineSmokeMethod : public Method {
 public:
  const Smoke& smoke() const final { return fine_smoke_.smoke(); }
  std::span<const Solid> solids() const final { return fine_smoke_.solids(); }
  const FaceField& velocity() final { return fine_smoke_.whole_velocity(detail()); }
  const FaceField& velocity_on(const Region& cells) final {
    return fine_smoke_.velocity_on(cells, detail());
  }

  MethodState save() const override { return {.smoke = fine_smoke_.smoke().save()}; }
  void restore(const MethodState& state, const FlowFrame* target) override {
    fine_smoke_.restore(state.smoke, target);
  }

 protected:
  FineSmokeMethod(const Grid& coarse, int factor, const Scene& scene)
      : fine_smoke_(coarse, factor, scene) {}

  FineSmoke fine_smoke_;
};

}  // namespace billow
