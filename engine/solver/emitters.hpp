#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "grid/field.hpp"
#include "grid/tiles.hpp"
#include "solver/scene.hpp"
#include "solver/solid.hpp"
#include "solver/step.hpp"

namespace billow {

/// An emitter that is on, with the values and the place that it has in one step.
struct PlacedEmitter : Emitter {
  Solid solid;
  int index = 0;  ///< This is its place in the scene's list.
};

bool is_emitting(const Emitter& emitter, int frame, const FrameClock& clock = {});
std::vector<PlacedEmitter> place_emitters(const Scene& scene, const Grid& grid, Step step);

/// Turns on the tiles that the emitters fill.
void mark_emitters(std::span<const PlacedEmitter> emitters, TileMap& tiles);
/// Raises the density, or the channel that `name` names, to each emitter's amount inside it.
void emit_scalar(std::span<const PlacedEmitter> emitters, std::string_view name, Field& values);
/// Gives the smoke in each emitter its colour. `values` is one component of that, times `density`.
void emit_colour(std::span<const PlacedEmitter> emitters, int component, const Field& density,
                 Field& values);
/// Sets the speed inside each emitter. Its random part is a smooth function of the seed, the time
/// and the place within the emitter, so every resolution sees the same gusts.
void emit_velocity(const Scene& scene, std::uint32_t seed, int frame, FaceField& velocity);

/// Applies the strokes of `frame`, fully at their centres and less towards their rims.
void stir(const Scene& scene, int frame, FaceField& velocity);

}  // namespace billow
