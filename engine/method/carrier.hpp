#pragma once

#include <vector>

#include "grid/upsample.hpp"
#include "solver/flow.hpp"
#include "solver/smoke.hpp"

namespace billow {

/// The fine smoke of a method that adds detail to the target's velocity: the target's scene on the
/// fine grid, carried by U_final = U_t + U_h.
class Carrier {
 public:
  Carrier(const Grid& coarse, int factor, const Scene& scene);

  void begin_frame(const FlowFrame& target);
  /// `detail` may be null; none of its components exceeds `detail_speed`.
  void carry(const FaceField* detail, vec3 detail_speed);
  const FaceField& whole_velocity(const FaceField* detail);

  Smoke& smoke() { return smoke_; }
  const Smoke& smoke() const { return smoke_; }
  std::span<const Solid> solids() const { return solids_; }
  const Scene& scene() const { return scene_; }
  /// U_t.
  const VelocityUpsampler& target_velocity() const { return upsampler_; }
  /// Where U_final will go. Until `carry`, the method may use its samples but not its ghosts.
  FaceField& scratch() { return velocity_; }

  static double bytes_needed(const Grid& fine);

 private:
  Scene scene_;
  int factor_;
  int frame_ = 0;
  vec3 target_speed_{0};
  Region coarse_samples_;
  Region fine_samples_;
  VelocityUpsampler upsampler_;
  FaceField velocity_;
  std::vector<Solid> solids_;
  Smoke smoke_;
};

}  // namespace billow
