#pragma once

#include <map>
#include <string>

#include "gl/objects.hpp"
#include "render/ray_march.hpp"

namespace billow {

/// A `Volume` in graphics memory.
struct VolumeTextures {
  ArrayTexture voxels;
  ArrayTexture colours;
  ArrayTexture fire;
  ArrayTexture bricks;
  ArrayTexture ground;
  ArrayTexture outline;

  void upload(const Volume& volume) {
    voxels.upload(volume.voxels);
    colours.upload(volume.colours);
    fire.upload(volume.fire);
    bricks.upload(volume.bricks);
    ground.upload(volume.ground.light);
    if (!volume.solids.empty() && volume.solids.back().outline)
      outline.upload(volume.solids.back().outline->distances);
  }
};

/// The GPU version of `ray_march` and `tone_mapped`.
class VolumeRenderer {
 public:
  struct Picture {
    Rays rays;
    glm::ivec2 size{0};
    Filter filter = Filter::linear;
    vec3 background{0};  ///< In sRGB.
  };

  /// Draws `rows` rows of the picture.
  void draw(const Volume& volume, const VolumeTextures& textures, const Picture& picture,
            int first_row, int rows, Canvas& canvas);

 private:
  const PictureProgram& program_for(const Volume& volume, Filter filter);

  /// The shader's variants, by their definitions. Each is compiled when it is first needed.
  std::map<std::string, PictureProgram> programs_;
};

}  // namespace billow
