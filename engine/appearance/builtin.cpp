#include "appearance/builtin.hpp"

#include <fmt/format.h>

#include <glm/geometric.hpp>

#include "appearance/planes.hpp"
#include "core/byte.hpp"
#include "core/error.hpp"
#include "core/parallel.hpp"
#include "core/random.hpp"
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
    scene.emitters.push_back({.shape = Emitter::ball(vec3(0.5F, 0.38F, 0.5F) + place, 0.045F),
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

Random random_at(glm::ivec2 cell, int salt) {
  return Random(salt, (cell.x + 100) * 4096 + cell.y + 100);
}

/// Smooth noise from 0 to 1, with three octaves.
float mottle(glm::vec2 p, int salt) {
  float sum = 0;
  for (int octave = 0; octave < 3; ++octave, p *= 2.03F) {
    const glm::ivec2 cell(glm::floor(p));
    const glm::vec2 share = glm::smoothstep(0.0F, 1.0F, p - glm::floor(p));
    const auto corner = [&](int x, int y) {
      return random_at(cell + glm::ivec2(x, y), 4 * salt + octave).uniform();
    };
    sum += glm::mix(glm::mix(corner(0, 0), corner(1, 0), share.x),
                    glm::mix(corner(0, 1), corner(1, 1), share.x), share.y) /
           static_cast<float>(1 << octave);
  }
  return sum / 1.75F;
}

/// A point among the cells of Worley's noise, whose seeds are about 1 apart.
struct Cellular {
  Cellular(glm::vec2 p, int salt) {
    float second = 9;
    for_each_cell({{-1, -1, 0}, {2, 2, 1}}, [&](ivec3 step) {
      const glm::ivec2 cell = glm::ivec2(glm::floor(p)) + glm::ivec2(step);
      Random random = random_at(cell, 100 + salt);
      const glm::vec2 seed =
          glm::vec2(cell) + 0.1F + 0.8F * glm::vec2{random.uniform(), random.uniform()};
      const float distance = glm::distance(p, seed);
      second = std::min(second, std::max(distance, to_seed));
      if (distance < to_seed) tone = random.uniform();
      to_seed = std::min(to_seed, distance);
    });
    to_border = (second - to_seed) / 2;
  }

  float to_seed = 9;
  float to_border = 0;
  float tone = 0;  ///< Each cell has its own, from 0 to 1.
};

glm::vec2 bent(glm::vec2 p, float width, float reach) {
  return p + reach * (2.0F * glm::vec2(mottle(p / width, 1), mottle(p / width, 2)) - 1.0F);
}

/// `colour` gives sRGB for a pixel and a stage from 0 to 1. All stages are one pattern, so a place
/// that goes on to the next keeps its features.
std::vector<Image> draw_stages(FunctionRef<vec3(glm::vec2, float)> colour) {
  constexpr int side = 144;
  constexpr int stages = 10;
  std::vector<Image> images(stages, Image(side, side));
  parallel_for(stages, 1, [&](int stage) {
    for_each_cell({ivec3(0), {side, side, 1}}, [&](ivec3 p) {
      const glm::vec4 own(colour(glm::vec2(p), static_cast<float>(stage) / (stages - 1)), 1);
      for (int c = 0; c < 4; ++c) images[stage].at(p.x, p.y)[c] = to_byte(own[c]);
    });
  });
  return images;
}

/// From clear water, through lace, to thick foam.
std::vector<Image> draw_foam() {
  return draw_stages([](glm::vec2 p, float amount) {
    const Cellular holes(bent(p, 12, 5) / 14.0F, 1);
    const Cellular bubbles(bent(p, 6, 1.5F) / 5.0F, 2);
    // Foam first shows as lace between large holes, which it then closes with small bubbles.
    const float wall = holes.to_border + 0.35F * std::max(0.6F - holes.to_seed, 0.0F);
    const float width =
        amount * (0.1F + 0.75F * amount * amount) * (0.45F + 1.1F * mottle(p / 20.0F, 3)) + 0.04F;
    const float lace = std::exp(-wall * wall / (width * width)) * std::min(2.4F * amount, 1.0F);
    const float froth = amount * amount * std::exp(-90 * bubbles.to_border * bubbles.to_border);
    const vec3 water =
        glm::mix(vec3(0.02F, 0.2F, 0.3F), vec3(0.04F, 0.3F, 0.39F), mottle(p / 22.0F, 4));
    const vec3 churned = glm::mix(water, vec3(0.2F, 0.58F, 0.63F), 0.8F * amount);
    const vec3 foam = glm::mix(vec3(1), vec3(0.8F, 0.9F, 0.93F), 2 * bubbles.to_border);
    return glm::mix(churned, foam, std::min(lace + 0.5F * froth, 1.0F));
  });
}

/// From a closed crust, through glowing cracks, to molten rock.
std::vector<Image> draw_lava() {
  return draw_stages([](glm::vec2 p, float amount) {
    const Cellular plates(bent(p, 11, 3.5F) / 19.0F, 3);
    const Cellular chips(bent(p, 7, 2) / 7.5F, 4);
    const float opening = amount * amount * (0.6F + 0.8F * mottle(p / 25.0F, 5));
    const auto crack = [](float to_border, float width) {
      return std::exp(-to_border * to_border / (width * width));
    };
    const float heat = std::max(std::sqrt(amount) * crack(plates.to_border, 0.04F + 0.2F * opening),
                                0.6F * opening * crack(chips.to_border, 0.09F + 0.15F * opening)) *
                       (0.75F + 0.45F * mottle(p / 6.0F, 6));
    const float relief = glm::smoothstep(0.0F, 0.1F, plates.to_border) * (0.75F + chips.to_border);
    const vec3 crust =
        vec3(1, 0.93F, 0.9F) *
        (0.05F + relief * (0.05F + 0.06F * plates.tone + 0.14F * mottle(p / 3.0F, 7)));
    const vec3 glow =
        glm::clamp(vec3(2.1F * heat, 1.35F * heat - 0.45F, 1.2F * heat - 0.95F), 0.0F, 1.0F);
    return crust * (1 - glow.x) + glow;
  });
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
