#include "solver/mapped/sharp_emission.hpp"

#include "grid/tiles.hpp"

namespace billow {
namespace {

/// A soft edge reaches this many of the motion's cells to either side.
constexpr int soft_edge = 2;

/// Sets `out` on `cells` to the value that `pick` prefers of those within `soft_edge` on each axis.
template <class Pick>
void pick_nearby(const Field& values, const Region& cells, Pick pick, const ScratchPool& pool,
                 Field& out) {
  const Box all = values.samples();
  Scratch<Field> next(pool, values.grid(), cells);
  for (int axis = 0; axis < values.grid().dim(); ++axis) {
    const Field& in = axis == 0 ? values : out;
    cells.for_each([&](const Span& span) {
      float* picked = &next[span.start];
      std::copy_n(&in[span.start], span.length, picked);
      for (int shift = -soft_edge; shift <= soft_edge; ++shift) {
        // The rows' padding is zeros, so only the other axes need clamping.
        const ivec3 start = span.start + shift * unit(axis);
        const float* near = &in[axis == 0 ? start : all.nearest(start)];
        for (int x = 0; x < span.length; ++x) picked[x] = pick(picked[x], near[x]);
      }
    });
    std::swap<Field>(out, next);
  }
}

}  // namespace

SharpEmission::SharpEmission(const ResultTiles& result, const Field& births, const Region& region,
                             ScratchPool pool)
    : result_(result),
      births_(births),
      pool_(std::move(pool)),
      tiles_(result.over(births, region)) {
  const Grid& grid = births.grid();
  TileMap born(grid, 4);
  born.turn_on_above(births, 0, region);
  born.cover(grid.each_axis(2 * soft_edge), grid.cells(), around_);
}

void SharpEmission::add(const Field& soft, TiledField& sharp) const {
  Scratch<Field> ceiling(pool_, soft.grid(), around_);
  Scratch<Field> floor(pool_, soft.grid(), around_);
  pick_nearby(soft, around_, [](float a, float b) { return std::max(a, b); }, pool_, ceiling);
  pick_nearby(soft, around_, [](float a, float b) { return std::min(a, b); }, pool_, floor);

  // The new edge is about two of the result's cells wide. A narrower one would show their steps.
  const float half_width = 0.45F / static_cast<float>(result_.ratio());
  for_each_tile(tiles_, [&](ivec3 tile) {
    TileValues softs;
    if (!result_.read(soft, tile, softs)) return;
    TileValues births;
    TileValues ceilings;
    TileValues floors;
    TileValues values;
    result_.read(births_, tile, births);
    result_.read(ceiling, tile, ceilings);
    result_.read(floor, tile, floors);
    sharp.read(tile, values);
    for (int i = 0, count = result_.volume(); i < count; ++i) {
      const float top = std::max(ceilings[i], softs[i]);
      const float bottom = std::min(floors[i], softs[i]);
      const float height = (softs[i] - bottom) / (top - bottom + 1e-30F);
      const float surely = glm::smoothstep(0.0F, 0.5F, births[i]);
      const float newborn =
          surely *
          glm::mix(bottom, top, glm::smoothstep(0.5F - half_width, 0.5F + half_width, height));
      // As in an emitter, a second birth adds nothing. So a reset does not thicken the edge.
      const float old = glm::mix(
          values[i], std::clamp(values[i], std::min(bottom, 0.0F), std::max(top, 0.0F)), surely);
      values[i] = std::abs(newborn) > std::abs(old) ? newborn : old;
    }
    sharp.set(tile, values);
  });
}

}  // namespace billow
