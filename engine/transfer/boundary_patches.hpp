#pragma once

#include <span>
#include <vector>

#include "transfer/lattice.hpp"
#include "transfer/seam_region.hpp"

namespace billow {

/// Vorticity on the lower edges of cells, with the components of a cell side by side, so that a row
/// of a small patch is one short run of memory.
class Vorticity {
 public:
  explicit Vorticity(const Grid& grid);

  void update(const FaceField& velocity, const Region& region);

  int components() const { return components_; }
  /// The edges with a face on every side. The others are never read.
  const Box& edges() const { return edges_; }
  const Field& values() const { return values_; }
  /// Where a cell's first component is in `values`.
  ivec3 place(ivec3 cell) const { return {cell.x * components_, cell.y, cell.z}; }

 private:
  int components_;
  Box edges_;
  Field values_;
};

/// The boundary patches of §5, each with its match in the source's vorticity.
class BoundaryPatches {
 public:
  struct Entry {
    ivec3 centre;  ///< r_k.
    ivec3 offset;  ///< s_k − r_k.
  };

  /// Puts a patch on every `seam_stride`th cell of Ω, matched as the narrow patch it lies in is.
  void place(const SeamRegion& seams, const PatchLattice& lattice, const Region& around,
             const TransferOptions& options);

  /// Moves each match to the most similar patch near it.
  void search(const Vorticity& detail, const Vorticity& source);

  /// Writes ω̄ − ω to `misfit` on `around`, a component to a field: how far the detail's vorticity
  /// is from the mean of the matches that overlap there. Returns the vorticity term of Eq. 3, with
  /// each edge's terms divided by their number as in Eq. 4.
  double vote(const Vorticity& detail, const Vorticity& source, const Region& around,
              FaceField& misfit) const;

  std::span<const Entry> entries() const { return entries_; }

 private:
  double vote_along(const Vorticity& detail, const Vorticity& source, const Span& span,
                    FaceField& misfit) const;

  Grid grid_;
  TransferOptions options_;
  std::vector<Entry> entries_;
  std::vector<int> row_starts_;  ///< The entries are in memory order; each row's start here.
};

}  // namespace billow
