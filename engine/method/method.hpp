#pragma once

#include <cstdint>
#include <glm/mat3x3.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "grid/packed.hpp"
#include "solver/flow.hpp"

namespace billow {

struct TransferOptions;

struct StageTime {
  std::string_view name;
  double ms = 0;
};

/// What a method has to say about its latest frame.
struct MethodReport {
  std::int64_t active_cells = 0;    ///< The fine cells it worked on.
  double match_energy = 0;          ///< The mean of Eq. 2 over the patches, for each cell.
  float source_scale = 1;           ///< The factor on the source's velocity.
  std::vector<StageTime> stages;    ///< The same stages, in the same order, every frame.
  std::vector<double> seam_energy;  ///< Before the first seam solve, then after each.
};

/// Where a patch of the result took its detail from. Offsets lead to the source, in fine cells.
struct PatchMatch {
  ivec3 offset{0};
  ivec3 start{0};                ///< The centre of the search.
  Box window;                    ///< The offsets it could reach.
  std::array<float, 3> terms{};  ///< Of its energy: velocity, mask and coherence.

  /// An aligned match also has a fraction of a cell, and a turn from the source to the result.
  bool is_resampled = false;
  vec3 fraction{0};
  glm::mat3 turn{1};

  float energy() const { return terms[0] + terms[1] + terms[2]; }
  /// Where `position`, in or near its `patch`, lies in the source.
  vec3 source_of(vec3 position, const Box& patch) const {
    return patch.middle() + vec3(offset) + fraction + (position - patch.middle()) * turn;
  }
};

/// All that a method's frame shows, and that its next frame depends on. Empty before frame 1.
struct MethodState {
  PackedField density;
  PackedField velocity;  ///< The detail, or the whole velocity if `is_whole`.
  bool is_whole = false;
  int patch_size = 0;
  std::vector<std::optional<PatchMatch>> matches;  ///< As a `TileMap` orders its tiles.
  std::string extras;  ///< Whatever else the method has put into a `MemoryArchive`.
};

/// A way to turn the frames of a coarse target into fine ones.
class Method {
 public:
  virtual ~Method() = default;

  /// `source` is null for a method that needs none.
  virtual void advance(const FlowFrame& target, const FlowFrame* source) = 0;

  virtual const Field& density() const = 0;
  virtual std::span<const Solid> solids() const = 0;
  /// The velocity on the whole fine grid. Only the part near the smoke exists until this is called.
  virtual const FaceField& velocity() = 0;
  /// The part of the velocity that the method added to the target's, if it has such a part.
  virtual const FaceField* detail() const { return nullptr; }

  /// If it carries its smoke by particles: their x, y and z in fine cells, and their mass.
  virtual std::span<const glm::vec4> particles() const { return {}; }

  /// Applies from the next frame on.
  virtual void retune(const TransferOptions& /*options*/) {}

  virtual MethodState save() const = 0;
  /// Goes back to a saved frame, whose target was `target`; null for the empty state. It also mends
  /// a method whose frame was cancelled.
  virtual void restore(const MethodState& state, const FlowFrame* target) = 0;

  /// Saves its frame, whose target is `target`, or goes back to one.
  virtual void archive(Archive& archive, const FlowFrame& target) {
    MethodState state = archive.is_loading() ? MethodState{} : save();
    archive(state.density, state.velocity, state.is_whole, state.patch_size, state.matches,
            state.extras);
    if (archive.is_loading()) restore(state, &target);
  }

  const MethodReport& report() const { return report_; }

 protected:
  MethodReport report_;
};

}  // namespace billow
