#pragma once

#include "surface/patch_cover.hpp"
#include "surface/surface_atlas.hpp"

namespace billow {

/// Texture optimisation on a surface (Kwatra et al. 2007), with the feature term and the videos of
/// Narain et al. 2007. From coarse to fine, it alternates between finding each patch's match and
/// giving each sample the mean of the matches over it. Patches are compared as in the image plane.
class SurfaceOptimiser {
 public:
  /// Each exemplar is to be `width` samples wide, and samples are `spacing` apart. `files` must
  /// outlive this.
  SurfaceOptimiser(const LookFiles& files, AppearanceOptions options, float width, float spacing);

  /// Sets the colours and the patches of `state`, which has been transported.
  void optimise(std::span<const Past> pasts, const Locator& locator, Random& random,
                SurfaceState& state) const;

 private:
  void play_videos(std::vector<SurfacePatch>& patches) const;

  AppearanceOptions options_;
  Sheets sheets_;
  std::vector<Atlas> atlases_;
  float spacing_;
  bool has_video_;
};

}  // namespace billow
