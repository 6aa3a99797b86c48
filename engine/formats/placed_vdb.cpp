#include "formats/placed_vdb.hpp"

#include <algorithm>

#include "formats/vdb.hpp"

namespace billow {

namespace {

/// Does nothing unless all three components are there.
void join_components(const std::string& name, std::vector<VdbGrid>& grids) {
  const auto find = [&](int axis) {
    return std::ranges::find(grids, name + '.' + "xyz"[axis], &VdbGrid::name);
  };
  if (find(0) == grids.end() || find(1) == grids.end() || find(2) == grids.end()) return;
  VdbGrid whole{name, Array(find(0)->array.grid, 3), find(0)->to_world, /*is_plain_vector=*/true};
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<float>& values = find(axis)->array.values;
    for (std::size_t i = 0; i < values.size(); ++i) whole.array.values[3 * i + axis] = values[i];
    grids.erase(find(axis));
  }
  grids.push_back(std::move(whole));
}

}  // namespace

void write_placed_vdb(const std::filesystem::path& path, const GridSet& set) {
  const Placement& placement = set.placement;
  std::vector<VdbGrid> grids;
  for (const auto& [name, array, refinement] : set.arrays) {
    const bool turns_cells = placement.z_up && array.grid.dim() == 3;
    grids.push_back({name, turns_cells ? with_z_up(array) : array,
                     placement.to_world_of(array.grid, refinement)});
  }
  for (const std::string& name : set.vector_names) join_components(name, grids);
  write_vdb(
      path, grids,
      {.z_up = placement.z_up, .fps = placement.fps, .step = placement.step, .half = set.half});
}

}  // namespace billow
