#include "pipeline/volumes.hpp"

#include <glm/ext/matrix_transform.hpp>

#include "grid/region.hpp"
#include "io/vdb.hpp"

namespace billow {

VolumeWriter::VolumeWriter(const Grid& target, const Sequence* imported, const VdbOptions& options)
    : placement_(imported != nullptr ? imported->placement() : Placement::standing(target, false)),
      half_(options.half) {
  const bool z_up = options.up_axis == UpAxis::z;
  if (options.up_axis == UpAxis::automatic || z_up == placement_.z_up) return;
  // A quarter turn about x, of the world and of the cells.
  const double sign = z_up ? 1 : -1;
  const glm::dmat4 turn(glm::dmat3(1, 0, 0, 0, 0, sign, 0, -sign, 0));
  const glm::dvec3 reversed_axis = z_up ? glm::dvec3(0, 1, 0) : glm::dvec3(0, 0, 1);
  const glm::dmat4 to_old_cells =
      glm::translate(glm::transpose(turn), -reversed_axis * static_cast<double>(target.size().z));
  placement_.to_world = turn * placement_.to_world * to_old_cells;
  placement_.z_up = z_up;
}

void VolumeWriter::write(const std::filesystem::path& path, std::span<const NamedArray> arrays,
                         FunctionRef<int(std::string_view)> cells_per_target_cell) const {
  std::vector<VdbGrid> grids;
  for (const auto& [name, array] : arrays) {
    glm::dmat4 to_world =
        glm::scale(placement_.to_world, glm::dvec3(1.0 / cells_per_target_cell(name)));
    // A sheet keeps its cells, and its transform stands it up.
    const bool turns_cells = placement_.z_up && array.grid.dim() == 3;
    if (placement_.z_up && !turns_cells)
      to_world *= glm::dmat4(1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 1);
    grids.push_back({name, turns_cells ? with_z_up(array) : array, to_world});
  }
  write_vdb(path, grids, {placement_.z_up, placement_.fps, half_});
}

void clip_to_smoke(const Array& density, Array& velocity) {
  Region(density.grid.cells()).for_each([&](const Span& row) {
    for (ivec3 cell = row.start; cell.x < row.end(); ++cell.x) {
      bool touches_smoke = *density.at(cell) > 0;
      for (int axis = 0; axis < velocity.channels; ++axis)
        touches_smoke |= cell[axis] > 0 && *density.at(cell - unit(axis)) > 0;
      if (!touches_smoke) std::fill_n(velocity.at(cell), velocity.channels, 0.0F);
    }
  });
}

}  // namespace billow
