#include "gl/volume_renderer.hpp"

#include "core/srgb.hpp"

namespace billow {

const PictureProgram& VolumeRenderer::program_for(const Volume& volume, Filter filter) {
  std::string defines;
  const auto define = [&](const char* name, bool is_used) {
    if (is_used) defines += std::string("#define ") + name + '\n';
  };
  define("GRID_2D", volume.voxels.grid.dim() == 2);
  define("SOLIDS", !volume.solids.empty());
  define("OUTLINE", !volume.solids.empty() && volume.solids.back().outline);
  define("COLOURS", !volume.colours.empty());
  define("FIRE", !volume.fire.empty());
  define("GROUND", !volume.ground.light.empty());
  define("QUADRATIC", volume.voxels.grid.dim() == 3 && filter == Filter::quadratic);
  return programs_.try_emplace(defines, "smoke", defines).first->second;
}

void VolumeRenderer::draw(const Volume& volume, const VolumeTextures& textures,
                          const Picture& picture, int first_row, int rows, Canvas& canvas) {
  const PictureProgram& program = program_for(volume, picture.filter);
  program.use();
  int texture_unit = 1;  // The canvas binds its own texture to the first.
  const auto bind = [&](const char* name, const ArrayTexture& texture) {
    texture.bind(texture_unit);
    program.set(name, texture_unit++);
  };
  bind("voxels", textures.voxels);
  bind("colours", textures.colours);
  bind("fire", textures.fire);
  bind("bricks", textures.bricks);
  bind("ground", textures.ground);
  bind("outline", textures.outline);
  program.set("size", vec3(volume.voxels.grid.size()));
  program.set("domain_lo", vec3(volume.domain.lo));
  program.set("domain_hi", vec3(volume.domain.hi));
  program.set("ground_centre", volume.ground.centre);
  program.set("ground_half_side", volume.ground.half_side);
  program.set("extinction", volume.extinction);
  program.set("step_length", volume.step);
  program.set("anisotropy", volume.anisotropy);
  program.set("gain", volume.gain);
  program.set("to_light", volume.to_light);
  program.set("lit", volume.lit);
  program.set("shaded", volume.shaded);
  program.set("glow_colour", volume.glow_colour);
  program.set("smoke_colour", volume.smoke_colour);
  program.set("obstacle_colour", volume.obstacle_colour);
  program.set("ground_colour", volume.ground_colour);
  program.set("background", from_srgb(picture.background));
  const Rays rays = volume.in_voxels(picture.rays);
  program.set("eye", rays.eye);
  program.set("forward", rays.forward);
  program.set("right", rays.right);
  program.set("up", rays.up);
  program.set("pixel", vec3(2.0F / glm::vec2(picture.size), 0));

  program.set("solid_count", static_cast<int>(volume.solids.size()));
  const auto set_for_each_solid = [&](const char* name, vec3 Solid::* member) {
    std::vector<vec3> values;
    values.reserve(volume.solids.size());
    for (const Solid& solid : volume.solids) values.push_back(solid.*member);
    program.set(name, values);
  };
  set_for_each_solid("solid_centre", &Solid::centre);
  set_for_each_solid("solid_half", &Solid::half);
  set_for_each_solid("solid_round", &Solid::round);

  canvas.begin(picture.size, first_row, rows);
  program.draw();
  Canvas::finish();
}

}  // namespace billow
