#include "appearance/builtin.hpp"

#include <fmt/format.h>

#include "appearance/liquid_textures.hpp"
#include "appearance/planes.hpp"
#include "core/error.hpp"
#include "render/ray_march.hpp"
#include "render/tone.hpp"
#include "solver/solver.hpp"

namespace billow {
namespace {

constexpr int exemplar_side = 256;

/// Simulates a turbulent ball of smoke and returns its density.
Field simulate_puff() {
  Scene scene{.emitters = {},
              .open = all_sides_open,
              .buoyancy = 0.05F,
              .dissipation = 0.45F,
              .vorticity = 0.13F};
  // The emitters lie on a sunflower spiral, which fills a disc evenly.
  constexpr int emitters = 11;
  constexpr float golden_angle = 2.4F;
  constexpr int frames = 50;
  for (int i = 0; i < emitters; ++i) {
    const auto number = static_cast<float>(i);
    const vec3 place = 0.075F * std::sqrt(number) *
                       vec3(std::cos(golden_angle * number), std::sin(golden_angle * number), 0);
    scene.emitters.push_back({.position = vec3(0.5F, 0.38F, 0.5F) + place,
                              .radius = 0.045F,
                              .density = 1.6F - 0.07F * number,
                              .speed = 0.05F,
                              .jitter = 6,
                              .period = 3,
                              .duty = 0.3F});
  }
  Solver solver(picture_grid(glm::ivec2(exemplar_side)), scene, 1);
  for (int frame = 0; frame < frames; ++frame) solver.advance();
  return solver.frame().density.clone();
}

/// Maps heat to a premultiplied colour: transparent, dark red, orange and then nearly white.
glm::vec4 fire_colour(float heat) {
  const vec3 colour =
      glm::clamp(vec3(2.6F * heat, 1.75F * heat - 0.3F, 1.9F * heat - 1.15F), 0.0F, 1.0F);
  const float alpha = glm::smoothstep(0.02F, 0.22F, heat);
  return {colour * alpha, alpha};
}

}  // namespace

std::vector<Image> builtin_exemplar(std::string_view name) {
  if (name == "foam") return draw_foam();
  if (name == "lava") return draw_lava();
  if (name != "fire" && name != "smoke") {
    throw InputError(
        fmt::format("there is no builtin:{}; there are builtin:fire, smoke, foam and lava", name));
  }
  const Field density = simulate_puff();
  if (name == "smoke") {
    const RenderOptions render{.opacity = 70,
                               .shadow = 0.6F,
                               .lit = {0.66F, 0.64F, 0.62F},
                               .shaded = {0.16F, 0.16F, 0.19F}};
    const LinearImage puff =
        draw_volume(light_smoke({density}, render), camera_rays(density.grid(), {}, 1),
                    glm::ivec2(exemplar_side));
    return {tone_mapped(puff, render.background, Alpha::straight)};
  }
  const Field heat = blurred_by(density, 1.2F);
  return {to_image(planes_of<4>([&](int channel) {
    return plane_of(density.grid(), [&](ivec3 p) { return fire_colour(heat[p])[channel]; });
  }))};
}

}  // namespace billow
