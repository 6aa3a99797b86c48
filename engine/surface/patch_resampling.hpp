#pragma once

#include "surface/patch_cover.hpp"
#include "surface/surface_atlas.hpp"

// These take values from a surface's samples to the pixels of its patches, and back.

namespace billow {

inline constexpr int patch_pixels = surface_patch * surface_patch;

/// Calls `store(pixel, value)` in parallel, for the pixels of one patch after another. `values` go
/// by sample. A pixel that no sample is near, as beyond the edge of a sheet, takes the patch's
/// mean.
void resample_to_patches(const PatchCover& cover, std::span<const glm::vec4> values,
                         FunctionRef<void(int, glm::vec4)> store);

/// Gives each sample the mean of the matches over it and of its past, whose weight is `coherence`.
void vote_on_samples(const PatchCover& cover, const Atlas& atlas, std::span<const Past> pasts,
                     float coherence, std::span<Paint> paints);

}  // namespace billow
