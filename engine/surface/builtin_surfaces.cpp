#include "surface/builtin_surfaces.hpp"

#include <fmt/format.h>
#include <array>
#include <span>

#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/constants.hpp>

#include "core/error.hpp"
#include "core/function_ref.hpp"
#include "core/random.hpp"

namespace billow {
namespace {

/// Adds a sheet of quads. `place` takes a point of the square from −1 to 1.
void add_sheet(int divisions, FunctionRef<vec3(glm::vec2)> place, Mesh& mesh) {
  const auto first = static_cast<int>(mesh.positions.size());
  for_each_cell({ivec3(0), {divisions + 1, divisions + 1, 1}}, [&](ivec3 p) {
    mesh.positions.push_back(
        place(glm::vec2(2 * glm::ivec2(p) - divisions) / static_cast<float>(divisions)));
    const int corner = first + p.x + p.y * (divisions + 1);
    const int above = corner + divisions + 1;
    if (p.x < divisions && p.y < divisions)
      mesh.triangles.insert(mesh.triangles.end(),
                            {{corner, corner + 1, above + 1}, {corner, above + 1, above}});
  });
}

struct Wave {
  float length;
  float heading;
  float steepness;
};

constexpr std::array<Wave, 5> gentle_waves{{{1.25F, 0.3F, 0.3F},
                                            {0.83F, 0.85F, 0.2F},
                                            {0.59F, -0.35F, 0.16F},
                                            {0.37F, 1.5F, 0.09F},
                                            {0.23F, -1, 0.05F}}};

/// Returns a high swell that rolls toward the front, under ever shorter waves from all sides.
std::vector<Wave> stormy_waves() {
  std::vector<Wave> waves{{0.8F, 1.2F, 0.42F}, {0.62F, 2.05F, 0.26F}, {1.5F, 0.5F, 0.12F}};
  Random random(5);
  for (int i = 0; i < 14; ++i)
    waves.push_back(
        {0.42F * std::pow(0.86F, static_cast<float>(i)), 1.5F + 1.1F * random.normal(), 0.05F});
  return waves;
}

/// Gerstner's waves, in which the water goes round in circles, so that crests are sharp.
Mesh gerstner_waves(std::span<const Wave> waves, int divisions, float time) {
  constexpr float gravity = 0.7F;
  Mesh mesh;
  add_sheet(
      divisions,
      [&](glm::vec2 square) {
        const vec3 rest(1.2F * square.x, 0, -square.y);
        vec3 position = rest;
        for (const Wave& wave : waves) {
          const float number = 2 * glm::pi<float>() / wave.length;
          const vec3 way(std::cos(wave.heading), 0, std::sin(wave.heading));
          const float phase =
              number * glm::dot(way, rest) - std::sqrt(gravity * number) * time + 5 * wave.heading;
          position +=
              wave.steepness / number * (vec3(0, std::cos(phase), 0) - std::sin(phase) * way);
        }
        return position;
      },
      mesh);
  return mesh;
}

/// A ball that turns slowly, while lobes swell and sink on it.
Mesh swelling_blob(float time) {
  constexpr int lobes = 14;
  Mesh mesh = sphere_mesh(36);
  std::vector<std::pair<vec3, float>> swellings;
  Random random(3);
  for (int lobe = 0; lobe < lobes; ++lobe) {
    const vec3 way = glm::normalize(vec3{random.normal(), random.normal(), random.normal()});
    const float pace = 0.9F + 0.8F * random.uniform();
    swellings.emplace_back(way, 0.2F * (1 + std::sin(pace * time + 6.3F * random.uniform())));
  }
  for (vec3& position : mesh.positions) {
    float radius = 0.8F;
    for (const auto& [way, height] : swellings)
      radius += height * std::exp(11 * (glm::dot(way, position) - 1));
    position =
        glm::mat3(glm::rotate(glm::mat4(1), 0.25F * time, vec3(0, 1, 0))) * (radius * position);
  }
  return mesh;
}

}  // namespace

Mesh sphere_mesh(int divisions) {
  Mesh cube;
  for (int axis = 0; axis < 3; ++axis) {
    for (const float side : {-1.0F, 1.0F}) {
      add_sheet(
          divisions,
          [&](glm::vec2 square) {
            return side * vec3(unit(axis)) + side * square.x * vec3(unit((axis + 1) % 3)) +
                   square.y * vec3(unit((axis + 2) % 3));
          },
          cube);
    }
  }
  Mesh sphere = tidied(cube);
  for (vec3& position : sphere.positions)
    position = glm::normalize(glm::tan(position * glm::quarter_pi<float>()));
  return sphere;
}

Mesh builtin_surface(std::string_view name, float time) {
  if (name == "waves") return gerstner_waves(gentle_waves, 110, time);
  if (name == "sea") return gerstner_waves(stormy_waves(), 220, time);
  if (name == "blob") return swelling_blob(time);
  throw InputError(
      fmt::format("there is no surface builtin:{}; there are builtin:waves, sea and blob", name));
}

}  // namespace billow
