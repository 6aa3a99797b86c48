#include "solver/mapped/sharp_smoke.hpp"

#include "solver/mapped/large_scale_match.hpp"
#include "solver/mapped/sharp_colour.hpp"
#include "solver/mapped/sharp_emission.hpp"
#include "solver/mapped/sharp_obstacles.hpp"
#include "solver/mapped/tile_lookup.hpp"

namespace billow {
namespace {

ValueRange range_of(const Field& field, const Region& region) {
  const auto of_span = [&](const Span& span) {
    ValueRange range;
    for (const float value : std::span(&field[span.start], span.length))
      range = {std::min(range.least, value), std::max(range.most, value)};
    return range;
  };
  ValueRange range = region.fold<ValueRange>(of_span, [](ValueRange a, ValueRange b) {
    return ValueRange{std::min(a.least, b.least), std::max(a.most, b.most)};
  });
  // A scalar that fills the grid, as a temperature in kelvin does, is nowhere zero.
  if (range.least < 0 || region.cells() < field.grid().cells().volume()) return range;
  range.least = range.most;
  for (const Span& span : region.spans())
    range.least =
        std::min(range.least, std::ranges::min(std::span(&field[span.start], span.length)));
  return range;
}

/// One scalar while its sharp values are made.
struct Twins {
  const Channel& soft;
  const KeptScalar& kept;
  ValueRange range;          ///< This is of the soft values.
  std::vector<ivec3> tiles;  ///< These lie over the soft values, and hold all the sharp ones.
  TiledField sharp;
  std::optional<SharpColour> colour;
};

/// Changes looked-up values by what has happened to them on their way.
void fade(const ResultTiles& result, const Twins& scalar, const TileValues& soft,
          TileValues& values) {
  const int count = result.volume();
  const float retention = scalar.kept.retention;
  for (int i = 0; i < count; ++i) values[i] *= retention;
  if (scalar.range.least < 0) return;
  // A flame burns out where its soft twin does, and may only be as much brighter as it is thinner.
  const float contrast =
      is_flame(scalar.soft.name) ? static_cast<float>(result.ratio()) : most_contrast;
  for (int i = 0; i < count; ++i) values[i] = std::min(values[i], contrast * soft[i]);
}

/// All the scalars share the work of finding where a tile's air was.
void look_up(const FlowMap& map, const ResultTiles& result, float wear, std::span<Twins> scalars) {
  std::vector<ivec3> tiles;
  for (const Twins& scalar : scalars) {
    std::vector<ivec3> both;
    const auto in_order = [](ivec3 tile) { return std::tuple(tile.z, tile.y, tile.x); };
    std::ranges::set_union(tiles, scalar.tiles, std::back_inserter(both), {}, in_order, in_order);
    tiles = std::move(both);
  }
  const TileUpsampler of_map(map.births().grid(), result.ratio(),
                             TileUpsampler::Spline::catmull_rom);
  for_each_tile(tiles, [&](ivec3 tile) {
    const TileLookup lookup(map, of_map, result.ratio(), tile, scalars.front().kept.values, wear);
    TileTwins density{};
    for (Twins& scalar : scalars) {
      TileTwins values;
      if (!result.read(scalar.soft.values, tile, values.soft)) continue;
      lookup.read(scalar.kept.values, scalar.kept.open, values.sharp);
      if (&scalar == &scalars.front()) density = values;
      if (TileValues births; scalar.colour) {
        result.read(map.births(), tile, births);
        scalar.colour->divide(density, births, result.volume(), values);
      } else {
        fade(result, scalar, values.soft, values.sharp);
      }
      scalar.sharp.set(tile, values.sharp);
    }
  });
}

void match_large_scales(const ResultTiles& result, Twins& scalar) {
  LargeScaleMatch match(result.grid(), result.ratio(), scalar.range);
  for_each_tile(scalar.tiles, [&](ivec3 tile) {
    TileValues soft;
    TileValues values;
    result.read(scalar.soft.values, tile, soft);
    scalar.sharp.read(tile, values);
    match.compare(tile, values, soft);
  });
  match.solve();
  for_each_tile(scalar.tiles, [&](ivec3 tile) {
    TileValues values;
    scalar.sharp.read(tile, values);
    match.apply(
        tile, [&](TileValues& soft) { result.read(scalar.soft.values, tile, soft); }, values);
    scalar.sharp.set(tile, values);
  });
}

void soften(const ResultTiles& result, float softness, Twins& scalar) {
  for_each_tile(scalar.tiles, [&](ivec3 tile) {
    TileValues soft;
    TileValues values;
    result.read(scalar.soft.values, tile, soft);
    scalar.sharp.read(tile, values);
    for (int i = 0; i < result.volume(); ++i) values[i] += softness * (soft[i] - values[i]);
    scalar.sharp.set(tile, values);
  });
}

/// Clears the obstacles and the faintest traces, and multiplies the colours by their density.
void finish(const ResultTiles& result, const SharpObstacles& obstacles, std::span<Twins> scalars) {
  for (Twins& scalar : scalars) {
    for_each_tile(scalar.sharp.stored_tiles(), [&, cutoff = scalar.kept.cutoff](ivec3 tile) {
      const int count = result.volume();
      TileValues values;
      scalar.sharp.read(tile, values);
      if (TileValues densities; scalar.colour) {
        scalars.front().sharp.read(tile, densities);
        for (int i = 0; i < count; ++i)
          values[i] = std::min(values[i] * densities[i], scalar.range.most);
      } else {
        obstacles.cut_out(scalar.soft.values, tile, values);
        for (int i = 0; i < count; ++i) values[i] = std::abs(values[i]) < cutoff ? 0 : values[i];
      }
      scalar.sharp.set(tile, values);
    });
  }
}

}  // namespace

std::vector<TiledField> make_sharp_smoke(const FlowMap& map, float wear,
                                         std::span<const KeptScalar> kept, const SoftSmoke& smoke,
                                         const ResultTiles& result, const ScratchPool& pool) {
  std::vector<Twins> scalars;
  for (std::size_t i = 0; i < kept.size(); ++i) {
    const Field& soft = smoke.scalars[i].values;
    scalars.push_back({smoke.scalars[i], kept[i], range_of(soft, smoke.regions[i]),
                       result.over(soft, smoke.regions[i]), TiledField(result.grid())});
    if (!is_colour(smoke.scalars[i].name)) continue;
    // Soot or a target may change the soft colours. They are followed slowly, to keep the swirls.
    constexpr float pull_in_a_frame = 0.1F;
    const float pull = smoke.is_edited ? 1 - std::exp(-pull_in_a_frame * kept[i].frames) : 0;
    scalars.back().colour.emplace(soft, smoke.scalars[0].values, smoke.regions[0],
                                  scalars.front().range.most, pull);
  }

  look_up(map, result, wear, scalars);
  const SharpEmission emission(result, map.births(), map.region(), pool);
  for (Twins& scalar : scalars) {
    if (scalar.colour || scalar.tiles.empty()) continue;
    emission.add(scalar.soft.values, scalar.sharp);
    if (smoke.is_edited) match_large_scales(result, scalar);
    if (smoke.softness > 0) soften(result, smoke.softness, scalar);
  }
  finish(result, {result, smoke.solids, smoke.blocked, pool}, scalars);

  std::vector<TiledField> sharp;
  sharp.reserve(scalars.size());
  for (const Twins& scalar : scalars) sharp.push_back(scalar.sharp);
  return sharp;
}

}  // namespace billow
