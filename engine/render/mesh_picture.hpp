#pragma once

#include "grid/linear_image.hpp"
#include "grid/mesh.hpp"
#include "render/options.hpp"

namespace billow {

/// The box that a camera frames, in the mesh's world.
struct MeshStage {
  vec3 lowest{0};
  vec3 highest{1};
  bool z_up = false;
};

/// Draws a lit surface from both sides. Each pixel is the mean of `oversampling`² points.
LinearImage draw_mesh(const TexturedMesh& surface, const MeshStage& stage,
                      const RenderOptions& render, const Camera& camera, glm::ivec2 size,
                      int oversampling = 2);

}  // namespace billow
