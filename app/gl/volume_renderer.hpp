#pragma once

#include "gl/objects.hpp"
#include "render/rays.hpp"
#include "render/volume.hpp"

namespace billow {

/// A `Volume` in graphics memory.
struct VolumeTextures {
  ArrayTexture cells;
  ArrayTexture bricks;

  void upload(const Volume& volume) {
    cells.upload(volume.cells);
    bricks.upload(volume.bricks);
  }
};

/// The GPU version of `ray_march`.
class VolumeRenderer {
 public:
  /// Draws `rows` rows of a picture of `size` pixels.
  void draw(const Volume& volume, const VolumeTextures& textures, const RenderOptions& render,
            const Rays& rays, glm::ivec2 size, int first_row, int rows, Canvas& canvas) const;

 private:
  /// The shader's variants: 2D and then 3D, each without and with solids.
  std::array<PictureProgram, 4> programs_{{{"smoke", "#define GRID_2D\n"},
                                           {"smoke", "#define GRID_2D\n#define SOLIDS\n"},
                                           {"smoke", ""},
                                           {"smoke", "#define SOLIDS\n"}}};
};

}  // namespace billow
