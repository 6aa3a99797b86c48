#pragma once

#include "methods/patches/lattice.hpp"
#include "methods/patches/vorticity.hpp"

namespace billow {

/// The source as the seam stage must see it when matches turn: for each narrow patch, the vorticity
/// around its match, turned as the patch is. These pieces are stacked along the last axis.
class TurnedSource {
 public:
  /// `source` is as `vorticity_fields` gives it.
  TurnedSource(const PatchLattice& lattice, std::span<const Field> source,
               const TransferOptions& options);

  /// The same patches, each with a plain offset to its piece.
  const PatchLattice& lattice() const { return lattice_; }
  const Grid& grid() const { return grid_; }
  const Vorticity& vorticity() const { return vorticity_; }

  /// How far a boundary patch may move from its narrow patch's match and stay within the piece.
  static int reach(const TransferOptions& options);
  /// What one piece takes, with its rounded copy.
  static double bytes_per_piece(const Grid& fine, const TransferOptions& options);

 private:
  PatchLattice lattice_;
  Grid grid_;
  Vorticity vorticity_;
};

/// The vorticity with a field for each component. On the grid's sides the nearest edge repeats.
std::vector<Field> vorticity_fields(const FaceField& velocity);

}  // namespace billow
