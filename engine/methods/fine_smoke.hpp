#pragma once

#include "grid/upsample.hpp"
#include "methods/density_guide.hpp"
#include "methods/method.hpp"
#include "methods/obstacle_mask.hpp"
#include "methods/zone_weights.hpp"
#include "solver/smoke.hpp"

namespace billow {

/// The fine smoke of a method that adds detail to the target's velocity: the target's scene on the
/// fine grid, advected by U_final = U_t + U_h.
class FineSmoke {
 public:
  FineSmoke(const Grid& coarse, int factor, const Scene& scene);

  void begin_frame(const FlowFrame& target);
  /// Finishes the frame. `detail` may be null; none of its components exceeds `detail_speed`.
  void advect(const FaceField* detail, vec3 detail_speed);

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
  const FaceField& whole_velocity(const FaceField* detail);

  const Grid& grid() const { return final_velocity_.grid(); }
  const Smoke& smoke() const { return smoke_; }
  const ZoneWeights& zone_weights() const { return zone_weights_; }
  const ObstacleMask& obstacles() const { return obstacles_; }
  std::span<const Solid> solids() const { return obstacles_.solids(); }
  const Scene& scene() const { return scene_; }
  /// Reads U_t, the target's velocity on the fine grid.
  const VelocityUpsampler& target_velocity() const { return target_velocity_; }
  /// Lends the memory of U_final, which is idle between `begin_frame` and `advect`. The borrower
  /// may write its samples but not its ghosts.
  FaceField& lend_buffer() { return final_velocity_; }

  static double bytes_needed(const Grid& fine);

 private:
  void finish_frame();

  Scene scene_;
  int factor_;
  int frame_ = 0;
  vec3 target_speed_{0};
  Region coarse_samples_;
  Region fine_samples_;
  VelocityUpsampler target_velocity_;
  FaceField final_velocity_;
  ObstacleMask obstacles_;
  ZoneWeights zone_weights_;
  Smoke smoke_;
  std::vector<DensityGuide> guides_;  ///< There is one for each scalar, or none at all.
  std::vector<Box> guided_cells_;
};

/// The common part of the methods whose result is a `FineSmoke`.
class FineSmokeMethod : public Method {
 public:
  const Field& density() const final { return fine_smoke_.smoke().density(); }
  std::span<const Channel> channels() const final { return fine_smoke_.smoke().channels(); }
  std::span<const Solid> solids() const final { return fine_smoke_.solids(); }
  const FaceField& velocity() final { return fine_smoke_.whole_velocity(detail()); }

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
