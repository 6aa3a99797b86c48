#pragma once

#include <optional>
#include <vector>

#include "grid/upsample.hpp"
#include "method/blockage.hpp"
#include "method/follower.hpp"
#include "method/weighting.hpp"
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
  /// Instead of that, for smoke that has moved by other means and no farther than `reach`, or
  /// appears in the cells of `more`.
  void carry_by(vec3 reach, FunctionRef<void(Field&)> place, std::span<const Box> more = {});
  /// Sets `detail` on `region` to the curl of `potential`, once that is weighted by the zones and
  /// has faded toward obstacles and closed sides. So it has no divergence and passes through
  /// neither.
  void take_curl(const Region& region, Potential& potential, FaceField& detail) const;
  /// Goes back to a saved frame, whose target was `target`; null for none.
  void restore(const PackedField& density, const FlowFrame* target);
  const FaceField& whole_velocity(const FaceField* detail);

  const Smoke& smoke() const { return smoke_; }
  const Weighting& weighting() const { return weighting_; }
  const Blockage& blockage() const { return blockage_; }
  std::span<const Solid> solids() const { return blockage_.solids(); }
  const Scene& scene() const { return scene_; }
  /// U_t.
  const VelocityUpsampler& target_velocity() const { return upsampler_; }
  /// Where U_final will go. Until `carry`, the method may use its samples but not its ghosts.
  FaceField& scratch() { return velocity_; }

  static double bytes_needed(const Grid& fine);

 private:
  void finish_frame();

  Scene scene_;
  int factor_;
  int frame_ = 0;
  vec3 target_speed_{0};
  Region coarse_samples_;
  Region fine_samples_;
  VelocityUpsampler upsampler_;
  FaceField velocity_;
  Blockage blockage_;
  Weighting weighting_;
  Smoke smoke_;
  std::optional<Follower> follower_;
  std::span<const Box> followed_;
};

}  // namespace billow
