#pragma once

#include <deque>
#include <limits>

#include "core/function_ref.hpp"
#include "grid/block.hpp"
#include "library/cage.hpp"
#include "library/options.hpp"
#include "solver/flow.hpp"

namespace billow {

/// A patch at one frame. Its cage is in coarse cells.
struct TrackedPatch {
  static constexpr int never = std::numeric_limits<int>::max();

  int id = 0;
  int born = 0;         ///< The frame at which it is undeformed and first fully visible.
  int retired = never;  ///< The frame after which it fades out.
  int clip = -1;        ///< What it shows of a library, and the frame at which that clip begins.
  int clip_start = 0;
  float weight = 1;  ///< Of its fading.
  Cage cage;

  void archive(Archive& archive) { archive(id, born, retired, clip, clip_start, weight, cage); }
};

/// The spherical kernel of a patch, by the distance from its centre in local coordinates.
inline float patch_kernel(float distance) { return std::clamp(1.5F * (1 - distance), 0.0F, 1.0F); }

/// Keeps a coarse flow's smoke covered with patches: both passes of Algorithm 1. The backward pass
/// runs whenever a patch is seeded, so a frame is final once the tracker is `fade` − 1 past it.
class Tracker {
 public:
  /// Called in parallel for each patch that is new or in full view. False retires it.
  using Judge = FunctionRef<bool(TrackedPatch&)>;

  Tracker(LibraryOptions options, std::uint64_t seed) : options_(std::move(options)), seed_(seed) {}

  void advance(const FlowFrame& coarse, Judge suits);
  bool has_frames() const { return !steps_.empty(); }
  bool has_final_frame() const { return std::ssize(steps_) >= options_.fade; }
  /// The patches of the oldest frame not yet taken.
  std::vector<TrackedPatch> take();

  void archive(Archive& archive) { archive(next_id_, living_, steps_); }

 private:
  struct Step {
    Block<vec3> velocity;  ///< Without what is smaller than a cell of a cage.
    std::vector<Solid> solids;
    std::vector<TrackedPatch> patches;

    void archive(Archive& archive) { archive(velocity, solids, patches); }
  };

  /// Into the frame of `step`, or with a `sign` of −1 out of it into the one before.
  void move(Cage& cage, const Step& step, float sign) const;
  std::vector<TrackedPatch> seed(const FlowFrame& coarse, const Field& presence) const;
  void anticipate(std::vector<TrackedPatch> patches);

  LibraryOptions options_;
  std::uint64_t seed_;
  int next_id_ = 0;
  std::vector<TrackedPatch> living_;
  std::deque<Step> steps_;
};

}  // namespace billow
