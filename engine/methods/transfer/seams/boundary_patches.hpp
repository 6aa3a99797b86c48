#pragma once

#include <span>
#include <vector>

#include "methods/patches/lattice.hpp"
#include "methods/patches/vorticity.hpp"
#include "methods/transfer/seams/seam_region.hpp"

namespace billow {

/// The boundary patches of §5, each with its match in the source's vorticity.
class BoundaryPatches {
 public:
  struct Entry {
    ivec3 centre;  ///< r_k.
    ivec3 offset;  ///< s_k − r_k.
  };

  /// Puts a patch on every `seam_stride`th cell of Ω that is in a narrow patch, with that one's
  /// match. If there is a `reach`, no search moves a match farther than that from there.
  void place(const SeamRegion& seams, const PatchLattice& lattice, const Region& region,
             const TransferOptions& options, std::optional<int> reach = std::nullopt);

  /// Moves each match to the most similar patch near it.
  void search(const RoundedVorticity& detail, const RoundedVorticity& source);

  /// Writes ω̄ − ω to `misfit` on `region`, a component to a field: how far the detail's vorticity
  /// is from the mean of the matches that overlap there. Returns the vorticity term of Eq. 3, with
  /// each edge's terms divided by their number as in Eq. 4.
  double vote(const FaceField& detail, const Vorticity& source, const Region& region,
              FaceField& misfit) const;

  std::span<const Entry> entries() const { return entries_; }
  /// The patches centred on the row of `cell`.
  std::span<const Entry> on_row(ivec3 cell) const {
    const int row = grid_.row_of(cell);
    return entries().subspan(row_starts_[row], row_starts_[row + 1] - row_starts_[row]);
  }
  /// A whole patch around cell 0.
  const Box& shape() const { return shape_; }

 private:
  Grid grid_;
  TransferOptions options_;
  Box shape_;
  std::vector<Entry> entries_;
  std::vector<int> row_starts_;
  std::vector<Box> allowed_;  ///< The offsets for each tile's patches; empty if any will do.
};

}  // namespace billow
