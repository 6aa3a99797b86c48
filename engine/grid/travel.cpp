#include "grid/travel.hpp"

#include <algorithm>

namespace billow {

TileMap tiles_in_reach(std::span<const Field* const> scalars, VelocityOn velocity_on) {
  constexpr int tile_size = 4;
  const Grid& grid = scalars.front()->grid();
  TileMap reach(grid, tile_size);
  const Region all(grid.cells());
  for (const Field* scalar : scalars) reach.turn_on_above(*scalar, 0, all);
  const FaceField& velocity = velocity_on(cells_of(reach));

  std::vector<Box> boxes;
  for_each_cell(reach.tiles(), [&](ivec3 tile) {
    if (reach.is_on(tile)) boxes.push_back(reach.cells_of(tile));
  });
  parallel_for(static_cast<int>(boxes.size()), 256, [&](int index) {
    Box smoke;
    vec3 travel(0);
    for_each_cell(boxes[index], [&](ivec3 cell) {
      if (std::ranges::none_of(scalars, [&](const Field* scalar) { return (*scalar)[cell] > 0; }))
        return;
      smoke = united(smoke, box_at(cell));
      for (const Field& faces : velocity)
        travel[faces.stagger()] = std::max(travel[faces.stagger()], std::abs(faces[cell]));
    });
    // A cell's upper faces are stored with the next cell, so even still smoke reaches that far.
    const vec3 cells = glm::clamp(glm::ceil(travel), vec3(1), vec3(grid.size()));
    boxes[index] = smoke.empty() ? smoke : smoke.grown(ivec3(cells));
  });
  for (const Box& box : boxes) {
    if (!box.empty()) reach.turn_on_over(box);
  }
  return reach;
}

Region cells_of(const TileMap& tiles) {
  Region cells;
  tiles.cover(ivec3(0), tiles.grid().cells(), cells);
  return cells;
}

}  // namespace billow
