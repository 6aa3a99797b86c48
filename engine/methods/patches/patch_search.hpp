#pragma once

#include <functional>
#include <optional>

#include "methods/patches/lattice.hpp"
#include "methods/patches/vorticity.hpp"

namespace billow {

/// What the searches of one frame compare.
struct SearchInputs {
  const FlowFrame& target;
  const DensityMask& target_mask;
  const SourceBands& source;
  const FaceField& last_detail;           ///< U_h of the frame before.
  const FaceField& last_target_velocity;  ///< u_t of the frame before.
};

/// The source's vorticity, as the seam stage searches it.
struct SeamSource {
  const PatchLattice& lattice;  ///< Its offsets lead into `vorticity`.
  const Vorticity& vorticity;
  RoundedVorticity& rounded;  ///< The seam stage keeps its rounded copy here.
  /// If this is set, a boundary patch stays this near to its narrow patch's match.
  std::optional<int> reach;
  /// This writes `vorticity`. The seam stage calls it while it does other work.
  std::function<void()> compute = [] {};
};

/// Finds each narrow patch's match, and says how the source is read through those matches.
/// `PaperSearch` is Algorithm 1, and `AlignedSearch` is what `align` puts in its place.
class PatchSearch {
 public:
  virtual ~PatchSearch() = default;

  /// Matches the patches that are on in `lattice`, which still holds the last frame's matches.
  virtual void match(const SearchInputs& inputs, PatchLattice& lattice) = 0;

  /// Returns the fields to read `source` from. They last until the next call.
  virtual std::span<const Field> prefiltered(std::span<const Field> source) { return source; }
  /// Call it once, before any `seam_source`.
  virtual void prepare_for_seams(const Grid& source) = 0;
  virtual SeamSource seam_source(const PatchLattice& lattice, const FaceField& high_band) = 0;
};

}  // namespace billow
