#include "translation.hpp"

#include <fmt/format.h>

#include "grid/size.hpp"

namespace billow {

FieldData to_field_data(Array array) {
  const ivec3 size = array.grid.size();
  return {{size.x, size.y, size.z}, array.channels, std::move(array.values)};
}

Array to_engine_array(FieldData field, const std::string& name) {
  const ivec3 size(field.size[0], field.size[1], field.size[2]);
  const double wanted = static_cast<double>(size.x) * size.y * size.z * field.components;
  if (std::min({size.x, size.y, size.z, field.components}) < 1 ||
      wanted != static_cast<double>(field.values.size()))
    throw InputError(fmt::format("{} has {} values for {}×{}×{} cells of {} component(s)", name,
                                 field.values.size(), size.x, size.y, size.z, field.components));
  Array array;
  array.grid = Grid(size.z == 1 ? 2 : 3, size);
  check_size(array.grid, name);
  array.channels = field.components;
  array.values = std::move(field.values);
  return array;
}

PictureData to_picture_data(Image image) {
  return {image.width, image.height, std::move(image.rgba)};
}

MeshData to_mesh_data(const TexturedMesh& surface) {
  const auto copy = [](const auto& vectors, auto& triples) {
    triples.reserve(vectors.size());
    for (const auto& each : vectors) triples.push_back({each.x, each.y, each.z});
  };
  MeshData data{.parameter = surface.parameter};
  copy(surface.mesh.positions, data.positions);
  copy(surface.normals, data.normals);
  copy(surface.mesh.velocities, data.velocities);
  copy(surface.colours, data.colours);
  copy(surface.mesh.triangles, data.triangles);
  return data;
}

std::vector<Finding> findings_of(std::span<const ImportFinding> found, const std::string& prefix,
                                 std::string_view section) {
  std::vector<Finding> findings;
  for (const ImportFinding& each : found)
    findings.push_back({prefix + std::string(each.name()), each.text(section), each.is_doubtful()});
  return findings;
}

}  // namespace billow
