#include "render/voxels.hpp"

#include "grid/extent.hpp"
#include "grid/filter.hpp"
#include "grid/tiles.hpp"
#include "grid/upsample.hpp"

#include <iterator>
#include <limits>
#include <memory>
#include <utility>

namespace billow {
namespace {

constexpr float least_visible = 1e-3F;

int refinement_for(const Grid& grid) {
  constexpr int fewest_voxels_high = 64;
  constexpr double most_voxels = 2e6;
  if (grid.dim() == 2) return 1;
  const int wanted = (fewest_voxels_high + grid.size().y - 1) / grid.size().y;
  const auto affordable =
      static_cast<int>(std::cbrt(most_voxels / static_cast<double>(grid.cells().volume())));
  const int longest = std::max({grid.size().x, grid.size().y, grid.size().z});
  return std::max(std::min({wanted, affordable, Grid::longest_side / longest}), 1);
}

Field refined(Field part, int refinement) {
  if (refinement == 1) return part;

  Field fine(part.grid().refined(refinement));
  Upsampler upsampler(part.grid(), fine.grid(), refinement, centred);
  upsampler.load(part);
  Region(fine.samples()).for_each([&](const Span& row) { upsampler.read(row, &fine[row.start]); });
  // A box filter of one cell rounds off the kinks of linear interpolation.
  std::vector<Tap> taps;
  for (int offset = -refinement / 2; offset <= refinement / 2; ++offset)
    taps.push_back(
        {offset, (2 * std::abs(offset) == refinement ? 0.5F : 1) / static_cast<float>(refinement)});
  filter(fine, taps);
  return fine;
}

/// Replaces the solids that are not plain with one upright outline of them all, at the end of the
/// list. The window's shader then needs only one texture for them.
void join_outlines(const Grid& grid, std::vector<Solid>& solids) {
  std::vector<Solid> others;
  const auto is_other = [](const Solid& solid) { return !solid.is_plain(); };
  std::ranges::copy_if(solids, std::back_inserter(others), is_other);
  std::erase_if(solids, is_other);
  Box box;
  for (const Solid& solid : others)
    box = united(box, solid.bounds(1).clipped(grid.cells().grown(grid.each_axis(2))));
  constexpr double most_samples = 1e6;
  const double affordable =
      std::pow(most_samples / static_cast<double>(box.volume() + 1), 1.0 / grid.dim());
  const int fineness = static_cast<int>(std::clamp(affordable, 1.0, 3.0));
  const auto scale = static_cast<float>(fineness);
  DistanceField joined{Array(Grid(grid.dim(), glm::max(box.size() * fineness, 1)), 1)};
  if (!box.empty()) {
    for_each_cell(Region(joined.distances.grid.cells()), [&](ivec3 cell) {
      const vec3 point = vec3(box.lo) + position_of(cell) / vec3(grid.each_axis(fineness, 1));
      float nearest = std::numeric_limits<float>::max();
      for (const Solid& solid : others) nearest = std::min(nearest, solid.distance(point));
      *joined.distances.at(cell) = scale * nearest;
    });
  }
  if (box.empty()) return;
  Solid& solid =
      solids.emplace_back(Solid{.centre = box.middle(), .half = vec3(box.size()) / 2.0F});
  if (grid.dim() == 2) solid.half.z = Grid::longest_side;
  solid.outline = std::make_shared<const DistanceField>(std::move(joined));
}

}  // namespace

Voxels voxels_of(const Subject& subject) {
  const Grid& grid = subject.density.grid();
  const Field* flame = find_flame(subject.channels);
  const Box of_flame = flame != nullptr ? bounds_above(*flame, least_visible) : Box{};
  const bool has_smoke = subject.density_is != DensityIs::hidden;
  Box box = united(of_flame, has_smoke ? bounds_above(subject.density, least_visible) : Box{});
  for (const Solid& solid : subject.solids)
    box = united(box, solid.bounds(1).clipped(grid.cells()));
  if (box.empty()) box = {ivec3(0), ivec3(1)};
  // The margin has room for the widest filter. The box begins on an even cell, so that the light
  // that is computed on every other voxel holds still from frame to frame.
  constexpr int margin = 3;
  box = box.grown(grid.each_axis(margin)).clipped(grid.cells());
  box.lo = box.lo / 2 * 2;

  const int refinement = refinement_for(grid);
  const auto crop = [&](const Field& field) { return refined(cropped(field, box), refinement); };
  Voxels voxels{.density = crop(subject.density),
                .domain = {-box.lo * refinement, (grid.size() - box.lo) * refinement},
                .refinement = refinement};
  if (!has_smoke) voxels.density.fill(0);
  if (!of_flame.empty()) {
    voxels.flame = crop(*flame);
    if (const Field* temperature = find_channel(subject.channels, temperature_name))
      voxels.temperature = crop(*temperature);
  }
  for (const std::string_view name : colour_names) {
    if (const Field* colour = find_channel(subject.channels, name))
      voxels.colours.push_back(crop(*colour));
  }
  if (voxels.colours.size() < colour_names.size()) voxels.colours.clear();
  for (const Solid& solid : subject.solids)
    voxels.solids.push_back(solid.moved_to(box.lo, vec3(static_cast<float>(refinement))));
  join_outlines(voxels.density.grid(), voxels.solids);
  return voxels;
}

Array find_bricks(const Voxels& voxels) {
  const Grid& grid = voxels.density.grid();
  const int reach_of_a_sample = grid.dim() == 2 ? 2 : 1;
  TileMap tiles(grid, Volume::brick_size);
  const Region all(grid.cells());
  tiles.turn_on_above(voxels.density, least_visible, all, reach_of_a_sample);
  if (voxels.flame) tiles.turn_on_above(*voxels.flame, least_visible, all, reach_of_a_sample);

  // Each dilation brings the bricks one farther from the smoke within its reach.
  constexpr int farthest = 6;
  Field reached(Grid(grid.dim(), tiles.tiles().hi));
  Array distances(reached.grid(), 1);
  for_each_cell(tiles.tiles(), [&](ivec3 brick) { reached[brick] = tiles.is_on(brick) ? 1 : 0; });
  for (int distance = 0; distance < farthest; ++distance) {
    for_each_cell(tiles.tiles(), [&](ivec3 brick) { *distances.at(brick) += 1 - reached[brick]; });
    dilate(reached, 1);
  }
  return distances;
}

}  // namespace billow
