#pragma once

#include <glm/mat3x3.hpp>
#include <vector>

#include "grid/block.hpp"

namespace billow {

/// The least rotation that takes the direction of `from` to that of `to`. If both lie in the xy
/// plane, it is about z.
glm::mat3 least_turn(vec3 from, vec3 to);

/// A coarse flow as its own air sees it: the mean velocity around each place, and a frame whose y
/// axis points along that.
class FlowFrames {
 public:
  /// Means are over the smoke in `width` cells a side.
  FlowFrames(const FaceField& velocity, const Field& mask, int width);

  /// Positions are in coarse cells.
  vec3 mean_at(vec3 position) const { return means_.at(position); }
  glm::mat3 frame_at(vec3 position) const;

  /// The RMS speed in the smoke, relative to the mean.
  float relative_speed() const { return relative_speed_; }

  /// Appends the broad patch around `position` in its frame: each sample's velocity less the mean,
  /// times `speed_weight`, and its mask times `mask_weight`.
  void describe(vec3 position, float speed_weight, float mask_weight,
                std::vector<float>& values) const;

 private:
  const FaceField& velocity_;
  const Field& mask_;
  int width_;
  Block<vec3> means_;
  vec3 heading_{0, 1, 0};  ///< The mean over all the smoke.
  float relative_speed_ = 0;
};

}  // namespace billow
