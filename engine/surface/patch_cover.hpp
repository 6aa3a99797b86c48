#pragma once

#include "core/random.hpp"
#include "surface/locator.hpp"
#include "surface/state.hpp"

namespace billow {

/// Overlapping patches that cover a surface, each flattened into its tangent plane.
class PatchCover {
 public:
  /// A sample, or another patch, at its place in a patch. Places are in pixels from the centre.
  struct Member {
    int index = 0;
    glm::vec2 place{0};
  };

  /// Keeps those of `kept` that have room, and seeds more where there are gaps. A pixel of a patch
  /// is `pixel_size` wide.
  PatchCover(const SurfaceState& state, const Locator& locator, std::span<const SurfacePatch> kept,
             float pixel_size, Random& random);

  int size() const { return static_cast<int>(patches.size()); }

  std::vector<SurfacePatch> patches;
  std::vector<std::vector<Member>> samples;
  std::vector<std::vector<Member>> neighbours;
  std::vector<int> home;              ///< The sample nearest to each patch's centre.
  std::vector<Member> nearest_patch;  ///< Each sample's nearest patch, and its place in that.
  float pixel;

 private:
  void spread(const SurfaceState& state, const Locator& locator, std::span<const SurfacePatch> kept,
              Random& random);
  void flatten(const SurfaceState& state, const Locator& locator);
};

}  // namespace billow
