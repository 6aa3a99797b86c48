#pragma once

#include "methods/fine_smoke/fine_smoke.hpp"
#include "methods/patches/patch_search.hpp"

namespace billow {

/// The matched patches of one frame.
struct MatchedPatches {
  const PatchLattice& lattice;
  PatchSearch& search;
  const SourceBands& source;
  const SourceAnalysis* analysis;
  const Region& region;  ///< It holds the patches, and `Stitching::reach` around them.
};

/// Joins the matched patches into one detail field. `SeamSmoothing` is the paper's way, with
/// Algorithm 2, and `PotentialBlending` is what `seams=blend` puts in its place.
class Stitching {
 public:
  virtual ~Stitching() = default;

  /// How many cells past the patches it works.
  virtual int reach() const = 0;
  /// Whether it asks the search for a `seam_source`.
  virtual bool searches_seams() const { return false; }
  /// This works as `Method::analyse_source` does.
  virtual std::shared_ptr<const SourceAnalysis> analyse_source(
      const FlowFrame& /*source*/, const std::shared_ptr<const SourceAnalysis>& cached) {
    return cached;
  }
  /// Writes U_h to `detail`, which starts as zeros.
  virtual void stitch(const MatchedPatches& patches, FaceField& detail, MethodReport& report,
                      StageTimer& timer) = 0;
};

/// Writes U_h*, the patches as they are, to `detail`, which starts as zeros. None of it passes
/// through an obstacle or a closed side.
inline void copy_patches(const MatchedPatches& patches, const FineSmoke& smoke, FaceField& detail) {
  patches.lattice.copy(patches.search.prefiltered(patches.source.high()), smoke.scene().open,
                       patches.region, detail);
  smoke.obstacles().cut_out(patches.region, detail);
}

}  // namespace billow
