#pragma once

#include "methods/patches/blend_patches.hpp"
#include "methods/patches/stitching.hpp"

namespace billow {

/// Overlaps the matched patches of the source's velocity. That leaves some divergence, which the
/// guided simulation's own projection removes.
class VelocityBlending final : public Stitching {
 public:
  explicit VelocityBlending(const TransferOptions& options) : overlap_(blend_overlap(options)) {}

  int reach() const override { return overlap_; }
  void stitch(const MatchedPatches& patches, FaceField& detail, MethodReport& /*report*/,
              StageTimer& /*timer*/) override {
    blend_patches(patches.lattice, patches.search.prefiltered(patches.source.high()),
                  SampleSite::faces, 1, overlap_, patches.region, detail);
  }

 private:
  int overlap_;
};

}  // namespace billow
