#include "appearance/builtin.hpp"

#include <fmt/core.h>

#include "appearance/planes.hpp"
#include "core/error.hpp"
#include "render/ray_march.hpp"
#include "solver/solver.hpp"

namespace billow {
namespace {

constexpr int exemplar_side = 256;

/// A ball of smoke that has churned for a while.
Field churned_puff() {
  Scene scene{.emitters = {},
              .open = all_sides_open,
              .buoyancy = 0.05F,
              .dissipation = 0.45F,
              .vorticity = 0.13F};
  for (int i = 0; i < 11; ++i) {
    const auto number = static_cast<float>(i);
    const vec3 place =
        0.075F * std::sqrt(number) * vec3(std::cos(2.4F * number), std::sin(2.4F * number), 0);
    scene.emitters.push_back(
        {vec3(0.5F, 0.38F, 0.5F) + place, 0.045F, 1.6F - 0.07F * number, 0.05F, 6, 3, 0.3F});
  }
  Solver solver(picture_grid(glm::ivec2(exemplar_side)), scene, 1);
  for (int frame = 0; frame < 50; ++frame) solver.advance();
  return solver.frame().density.clone();
}

/// From clear, through dark red and orange, to nearly white.
glm::vec4 glow_of(float heat) {
  const vec3 colour =
      glm::clamp(vec3(2.6F * heat, 1.75F * heat - 0.3F, 1.9F * heat - 1.15F), 0.0F, 1.0F);
  const float alpha = glm::smoothstep(0.02F, 0.22F, heat);
  return {colour * alpha, alpha};
}

}  // namespace

Image builtin_exemplar(std::string_view name) {
  if (name != "fire" && name != "smoke") {
    throw InputError(
        fmt::format("there is no builtin:{}; there are builtin:fire and builtin:smoke", name));
  }
  const Field density = churned_puff();
  if (name == "smoke") {
    const Look look{.opacity = 70,
                    .shadow = 0.6F,
                    .lit = {0.66F, 0.64F, 0.62F},
                    .shaded = {0.16F, 0.16F, 0.19F}};
    return ray_march(light_smoke(to_array(density), {}, look), look,
                     frame_grid(density.grid(), {}, 1), glm::ivec2(exemplar_side), true);
  }
  const Field heat = blurred_by(density, 1.2F);
  return to_image(planes_of<4>([&](int channel) {
    return plane_of(density.grid(), [&](ivec3 p) { return glow_of(heat[p])[channel]; });
  }));
}

}  // namespace billow
