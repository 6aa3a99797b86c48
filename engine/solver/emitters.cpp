#include "solver/emitters.hpp"

#include <glm/vec4.hpp>

#include "core/random.hpp"
#include "core/srgb.hpp"
#include "grid/channel.hpp"
#include "solver/placing.hpp"
#include "solver/units.hpp"

namespace billow {
namespace {

constexpr float gusts_per_radius = 1.5F;
constexpr float gusts_per_second = 3;

/// Value noise in space and time, between -1 and 1.
float noise(std::uint64_t seed, glm::vec4 point) {
  const glm::ivec4 cell(glm::floor(point));
  const glm::vec4 blend = glm::smoothstep(0.0F, 1.0F, point - glm::vec4(cell));
  float sum = 0;
  for (int corner = 0; corner < 16; ++corner) {
    std::uint64_t key = 0;
    float weight = 1;
    for (int axis = 0; axis < 4; ++axis) {
      const int upper = (corner >> axis) & 1;
      key = key * 1000003U + static_cast<std::uint32_t>(cell[axis] + upper);
      weight *= upper != 0 ? blend[axis] : 1 - blend[axis];
    }
    sum += weight * signed_unit(scramble(seed + key));
  }
  return sum;
}

/// Calls `visit(value, coverage, position)` for the samples of `field` that `solid` touches.
template <class Visit>
void for_covered(const Solid& solid, Field& field, const Visit& visit) {
  const Box box = solid.bounds(1).clipped(field.samples());
  if (box.empty()) return;
  const ivec3 size = box.size();
  parallel_for(size.y * size.z, 32, [&](int row) {
    for (ivec3 p = box.lo + ivec3(0, row % size.y, row / size.y); p.x < box.hi.x; ++p.x) {
      const vec3 position = position_of(p, field.stagger());
      const float coverage = solid.is_ball()
                                 ? 0.5F + solid.half.x - glm::distance(position, solid.centre)
                                 : 0.5F - solid.distance(position);
      if (coverage > 0) visit(field[p], std::min(coverage, 1.0F), position);
    }
  });
}

}  // namespace

bool is_emitting(const Emitter& emitter, int frame, const FrameClock& clock) {
  const Emitter now = at_frame(emitter, clock.number_at(frame));
  if (now.period <= 0) return true;
  // Judged in the middle of the frame, where rounding cannot tip a whole number of frames.
  const Keyframes* period = now.animation.find(&now, &now.period);
  const double phase = period != nullptr ? clock.cycles(*period, frame - 0.5)
                                         : (frame - 0.5) / frames_per_second / now.period;
  return phase - std::floor(phase) < now.duty;
}

std::vector<PlacedEmitter> place_emitters(const Scene& scene, const Grid& grid, Step step) {
  const FrameClock& clock = scene.context.clock;
  std::vector<PlacedEmitter> placed;
  for (int index = 0; index < std::ssize(scene.emitters); ++index) {
    const Emitter& emitter = scene.emitters[index];
    if (!is_emitting(emitter, step.frame, clock)) continue;
    const Solid solid = place_solid(emitter.shape, grid, step, scene.context);
    Emitter now = at_frame(emitter, clock.number_at(step.time()));
    placed.push_back({std::move(now), solid, index});
  }
  return placed;
}

void mark_emitters(std::span<const PlacedEmitter> emitters, TileMap& tiles) {
  for (const PlacedEmitter& emitter : emitters) tiles.turn_on_over(emitter.solid.bounds(1));
}

void emit_scalar(std::span<const PlacedEmitter> emitters, std::string_view name, Field& values) {
  constexpr std::array<std::pair<std::string_view, float Emitter::*>, 4> amounts{
      {{"density", &Emitter::density},
       {dye_name, &Emitter::dye},
       {temperature_name, &Emitter::temperature},
       {fuel_name, &Emitter::fuel}}};
  const auto* const found =
      std::ranges::find_if(amounts, [&](const auto& known) { return known.first == name; });
  if (found == amounts.end()) return;
  const auto amount = found->second;
  for (const PlacedEmitter& emitter : emitters) {
    for_covered(emitter.solid, values, [&](float& value, float coverage, vec3) {
      value = std::max(value, coverage * emitter.*amount);
    });
  }
}

void emit_colour(std::span<const PlacedEmitter> emitters, int component, const Field& density,
                 Field& values) {
  for (const PlacedEmitter& emitter : emitters) {
    if (emitter.density == 0) continue;
    const float colour = from_srgb(emitter.colour[component]);
    for_covered(emitter.solid, values, [&](float& value, float, vec3 position) {
      value = colour * density[ivec3(position)];
    });
  }
}

void emit_velocity(const Scene& scene, std::uint32_t seed, int frame, FaceField& velocity) {
  const Units units(velocity.grid());
  const vec3 wind = units.velocity(scene.wind);
  const float time = Units::seconds(frame) * gusts_per_second;
  for (const PlacedEmitter& emitter : place_emitters(scene, velocity.grid(), {.frame = frame})) {
    std::uint64_t stream = seed;
    for (int index = 0; index <= emitter.index; ++index) stream = scramble(stream + 1);
    const Solid& solid = emitter.solid;
    const bool is_aimed = emitter.direction != vec3(0);
    const glm::mat3 to_cells = space_to_cells(emitter.shape.space, velocity.grid(),
                                              static_cast<float>(frame), scene.context);
    const vec3 way =
        units.direction(is_aimed ? to_cells * emitter.direction : scene.buoyancy_direction);
    const float gust_radius = std::min(solid.half.x, solid.half.y);
    for (int axis = 0; axis < velocity.dim(); ++axis) {
      const float mean = units.speed(emitter.speed) * way[axis];
      if (mean == 0 && (!is_aimed || emitter.speed == 0)) continue;
      for_covered(solid, velocity[axis], [&](float& value, float coverage, vec3 position) {
        const vec3 place = (position - solid.centre) / gust_radius * gusts_per_radius;
        const float gust = emitter.jitter * noise(stream, {place, time});
        value = glm::mix(value, wind[axis] + mean * (1 + gust), coverage);
      });
    }
  }
}

void stir(const Scene& scene, int frame, FaceField& velocity) {
  for (const Stroke& stroke : scene.strokes) {
    if (stroke.frame != frame) continue;
    const Solid ball =
        place_solid(Emitter::ball(stroke.position, stroke.radius), velocity.grid(), {});
    const vec3 wanted = Units(velocity.grid()).velocity(stroke.velocity);
    for (Field& faces : velocity) {
      for_covered(ball, faces, [&](float& value, float coverage, vec3 position) {
        const float outwards = glm::distance(position, ball.centre) / (ball.half.x + 1);
        value = glm::mix(value, wanted[faces.stagger()], coverage * (1 - outwards * outwards));
      });
    }
  }
}

}  // namespace billow
