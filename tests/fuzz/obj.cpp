#include "formats/meshes/mesh_file.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  const Mesh mesh = tidied(parse_obj(bytes));
  require(mesh.velocities.empty() || mesh.velocities.size() == mesh.positions.size());
  require(mesh.normals().size() == mesh.positions.size());
}
