#pragma once

#include <optional>
#include <span>
#include <vector>

#include "grid/tiles.hpp"
#include "methods/method_state.hpp"
#include "methods/patches/matching.hpp"
#include "methods/patches/patch_match.hpp"

namespace billow {

/// The narrow patches that tile the fine grid, and the match of each one that holds smoke.
class PatchLattice {
 public:
  PatchLattice(const Grid& fine, int patch_size);

  /// The patches with smoke. The caller sets them before each `match`.
  TileMap& tiles() { return tiles_; }
  const TileMap& tiles() const { return tiles_; }

  /// Sets the match of each patch with smoke to `find(patch, its last match)`, in parallel.
  void match(FunctionRef<PatchMatch(const Box&, const std::optional<PatchMatch>&)> find);

  /// Sets `rows` to the rows of the patches that the local search compares.
  void compared_rows(const TransferOptions& options, Region& rows) const;

  /// From a patch to its match in the source, in fine cells.
  std::optional<ivec3> offset(ivec3 tile) const {
    const std::optional<PatchMatch>& match = matches_[tiles_.index(tile)];
    return match ? std::optional(match->offset) : std::nullopt;
  }
  const std::vector<std::optional<PatchMatch>>& matches() const { return matches_; }
  /// The sum of each term of Eq. 2 over the patches.
  glm::dvec3 terms() const;
  void set_match(ivec3 tile, const PatchMatch& match);
  void save_to(MethodState& state) const;
  /// The lattice of a saved frame, if its method has one.
  static std::optional<PatchLattice> saved_in(const MethodState& state, const Grid& fine);

  /// Makes U_h*: writes each patch's match in `high` to `detail`, which starts as zeros. `region`
  /// holds all the patches' faces. No detail passes through a closed side.
  void copy(std::span<const Field> high, const OpenSides& open, const Region& region,
            FaceField& detail) const;

 private:
  TileMap tiles_;
  std::vector<std::optional<PatchMatch>> matches_;
  std::vector<ivec3> active_;
};

}  // namespace billow
