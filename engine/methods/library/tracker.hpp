#pragma once

#include <deque>
#include <limits>

#include "core/function_ref.hpp"
#include "grid/block.hpp"
#include "methods/library/cage.hpp"
#include "methods/library/options.hpp"
#include "solver/flow.hpp"
#include "solver/scene.hpp"

namespace billow {

/// A patch at one frame. Its cage is in coarse cells.
struct TrackedPatch {
  static constexpr int never = std::numeric_limits<int>::max();

  int id = 0;
  int born = 0;         ///< The frame at which it is undeformed and first fully visible.
  int retired = never;  ///< The frame after which it fades out.
  int clip = -1;        ///< The library clip that it shows.
  int clip_start = 0;   ///< The frame at which that clip begins.
  float weight = 1;     ///< Its opacity, which is below 1 while it fades in or out.
  Cage cage;

  void archive(Archive& archive) { archive(id, born, retired, clip, clip_start, weight, cage); }
};

/// The spherical kernel of a patch, by the distance from its centre in local coordinates.
inline float patch_kernel(float distance) { return std::clamp(1.5F * (1 - distance), 0.0F, 1.0F); }

/// Keeps a coarse flow's smoke covered with patches: both passes of Algorithm 1. The backward pass
/// runs whenever a patch is seeded, so a frame is final once the tracker is `fade` − 1 past it.
class Tracker {
 public:
  /// Is called in parallel for each patch that is new or fully visible, and returns false to retire
  /// it.
  using KeepPredicate = FunctionRef<bool(TrackedPatch&)>;

  Tracker(LibraryOptions options, std::uint64_t seed) : options_(std::move(options)), seed_(seed) {}

  void advance(const FlowFrame& coarse, KeepPredicate should_keep);
  bool has_frames() const { return !steps_.empty(); }
  bool has_final_frame() const { return std::ssize(steps_) >= options_.fade; }
  /// Removes the oldest frame and returns its patches.
  std::vector<TrackedPatch> take();

  void archive(Archive& archive) { archive(next_id_, active_, steps_); }
  /// Gives each frame that it holds its solids, after loading. The latest is `last_frame`.
  void place_solids(const Scene& scene, const Grid& grid, int last_frame);

 private:
  struct Step {
    Block<vec3> velocity;  ///< The velocity, low-pass filtered to the size of a cage's cell.
    std::vector<Solid> solids;
    std::vector<TrackedPatch> patches;

    void archive(Archive& archive) { archive(velocity, patches); }
  };

  /// Advects `cage` into the frame of `step`, or, if `sign` is −1, back into the frame before.
  void advect_cage(Cage& cage, const Step& step, float sign) const;
  std::vector<TrackedPatch> seed(const FlowFrame& coarse, const Field& relative_density) const;
  /// Runs the backward pass: traces new patches into earlier frames, where they fade in.
  void anticipate(std::vector<TrackedPatch> patches);

  LibraryOptions options_;
  std::uint64_t seed_;
  int next_id_ = 0;
  std::vector<TrackedPatch> active_;
  std::deque<Step> steps_;
};

}  // namespace billow
