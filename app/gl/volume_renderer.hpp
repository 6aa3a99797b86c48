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

/// `ray_march`, in GLSL.
class VolumeRenderer {
 public:
  /// Draws `rows` rows of a picture of `size` pixels.
  void draw(const Volume& volume, const VolumeTextures& textures, const Look& look,
            const Rays& rays, glm::ivec2 size, int first_row, int rows, Canvas& canvas) const;

 private:
  /// By dimension, and by whether there are solids.
  std::array<PictureProgram, 4> programs_{{{"smoke", "#define SHEET\n"},
                                           {"smoke", "#define SHEET\n#define SOLIDS\n"},
                                           {"smoke", ""},
                                           {"smoke", "#define SOLIDS\n"}}};
};

}  // namespace billow
