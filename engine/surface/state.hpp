#pragma once

#include "surface/samples.hpp"

namespace billow {

/// What a sample carries from mesh to mesh.
struct Paint {
  vec3 colour{0};
  vec3 direction{0};  ///< The texture's y axis points this way.
  float parameter = 0;
  float age = 0;
};

/// What a sample had in the frame before.
struct Past {
  vec3 colour{0};
  float parameter = 0;
  float share = 0;  ///< It is 0 on surface that has just appeared, and 1 where the flow brought it.
};

/// A square of the surface that is compared with the exemplar. Patches ride on the flow and keep
/// their matches, so a texture that only moves is drawn afresh in each frame and never blurs.
struct SurfacePatch {
  Sample centre;
  vec3 direction{0};
  int match = -1;  ///< It is a pixel of the atlas, or −1 until there is one.
  int step = 1;    ///< A video plays forwards, and at its end backwards.
};

/// One textured frame, with all that the next depends on.
struct SurfaceState {
  SampledSurface surface;
  std::vector<Paint> paints;
  std::vector<SurfacePatch> patches;

  void archive(Archive& archive) { archive(surface, paints, patches); }
};

}  // namespace billow
