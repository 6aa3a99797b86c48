#include "gl/volume_renderer.hpp"

namespace billow {

void VolumeRenderer::draw(const Volume& volume, const VolumeTextures& textures,
                          const RenderOptions& render, const Rays& rays, glm::ivec2 size,
                          int first_row, int rows, Canvas& canvas) const {
  const PictureProgram& program =
      programs_[(volume.cells.grid.dim() == 2 ? 0 : 2) + (volume.solids.empty() ? 0 : 1)];
  program.use();
  textures.cells.bind(0);
  textures.bricks.bind(1);
  program.set("cells", 0);
  program.set("bricks", 1);
  program.set("size", vec3(volume.cells.grid.size()));
  program.set("occupied_lo", vec3(volume.occupied.lo));
  program.set("occupied_hi", vec3(volume.occupied.hi));
  program.set("extinction", volume.extinction);
  program.set("step_length", volume.step);
  program.set("to_light", volume.to_light);
  program.set("lit", render.lit);
  program.set("shaded", render.shaded);
  program.set("obstacle", render.obstacle);
  program.set("background", render.background);
  program.set("eye", rays.eye);
  program.set("forward", rays.forward);
  program.set("right", rays.right);
  program.set("up", rays.up);
  program.set("pixel", 2 * rays.up.y / static_cast<float>(size.y));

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

  canvas.begin(size, first_row, rows);
  program.draw();
  Canvas::finish();
}

}  // namespace billow
