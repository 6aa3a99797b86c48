#pragma once

#include <optional>

#include "methods/patches/align/flow_frames.hpp"
#include "methods/patches/matching.hpp"
#include "methods/patches/patch_match.hpp"

namespace billow {

/// The searches of Algorithm 1 for `align`, whose matches travel and turn with the flow.
///
/// A match first moves as the two flows have moved, to a fraction of a cell, so that its detail
/// goes on where it was. The target's patch is then resampled into the source's frame, where the
/// paper's local search applies as it is.
class MovingMatcher {
 public:
  /// `detail` is the last frame's, which new matches should continue.
  MovingMatcher(const FlowFrame& target, const Field& coarse_mask, const FaceField& detail,
                const SourceBands& source, int factor, const TransferOptions& options);

  /// Every few frames a patch also tries the whole source again.
  PatchMatch match(const Box& patch, const std::optional<PatchMatch>& last) const;

 private:
  PatchMatch carried_on(const Box& patch, const PatchMatch& last) const;
  PatchMatch search_globally(const Box& patch) const;
  PatchMatch search_locally(const Box& patch, PatchMatch guess, History history) const;
  glm::mat3 ideal_turn(vec3 in_target, vec3 in_source) const;
  vec3 target_velocity(vec3 position) const;

  FlowFrame target_;
  const FaceField& detail_;
  const SourceBands& source_;
  float factor_;
  TransferOptions options_;
  FlowFrames target_frames_;
  FlowFrames source_frames_;
  float speed_ratio_ = 1;  ///< Differences of speed are this much larger in the source.
  float mask_weight_;
  /// The global search tries these places in the source, which are in its coarse cells.
  std::vector<vec3> candidates_;
  /// Each has the flow and the mask around a candidate, seen along its own direction of flow.
  std::vector<std::vector<float>> descriptions_;
};

}  // namespace billow
