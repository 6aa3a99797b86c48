#include "appearance/liquid_textures.hpp"

#include <glm/geometric.hpp>

#include "core/byte.hpp"
#include "core/function_ref.hpp"
#include "core/parallel.hpp"
#include "core/random.hpp"
#include "grid/box.hpp"

namespace billow {
namespace {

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

/// `colour` gives sRGB for a pixel and a stage from 0 to 1.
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

}  // namespace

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

}  // namespace billow
