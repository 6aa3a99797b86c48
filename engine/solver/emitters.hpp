#pragma once

#include <cstdint>

#include "grid/field.hpp"
#include "grid/tiles.hpp"
#include "solver/solid.hpp"

namespace billow {

Solid ball_of(const Emitter& emitter, const Grid& grid);
bool is_emitting(const Emitter& emitter, int frame);

/// Turns on the tiles that the emitters fill at `frame`.
void mark_emitters(const Scene& scene, int frame, TileMap& tiles);

/// Raises the density, or the channel that `name` names, to each emitter's amount inside it.
void emit_scalar(const Scene& scene, int frame, std::string_view name, Field& values);

/// Gives the smoke in each emitter its colour. `values` is one component of that, times `density`.
void emit_colour(const Scene& scene, int frame, int component, const Field& density, Field& values);

/// Sets the upward speed inside each emitter. Its random part is a smooth function of the seed,
/// the time and the place within the emitter, so every resolution sees the same gusts.
void emit_velocity(const Scene& scene, std::uint32_t seed, int frame, FaceField& velocity);

/// Applies the strokes of `frame`, fully at their centres and less towards their rims.
void stir(const Scene& scene, int frame, FaceField& velocity);

}  // namespace billow
