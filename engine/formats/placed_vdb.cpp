#include "formats/placed_vdb.hpp"

#include <glm/gtc/matrix_transform.hpp>

#include "formats/vdb.hpp"

namespace billow {

void write_placed_vdb(const std::filesystem::path& path, const GridSet& set) {
  const Placement& placement = set.placement;
  std::vector<VdbGrid> grids;
  for (const auto& [name, array, refinement] : set.arrays) {
    glm::dmat4 to_world = glm::scale(placement.to_world, glm::dvec3(1.0 / refinement));
    // A 2D grid keeps its cells, and its transform stands it up.
    const bool turns_cells = placement.z_up && array.grid.dim() == 3;
    if (placement.z_up && !turns_cells)
      to_world *= glm::dmat4(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 1);
    grids.push_back({name, turns_cells ? with_z_up(array) : array, to_world});
  }
  write_vdb(path, grids, {.z_up = placement.z_up, .fps = placement.fps, .half = set.half});
}

}  // namespace billow
