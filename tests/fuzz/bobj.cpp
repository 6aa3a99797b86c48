#include "formats/meshes/bobj.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  const Mesh mesh = tidied(read_bobj(*bytes_in_memory(bytes)));
  require(mesh.area() >= 0 && mesh.normals().size() == mesh.positions.size());
}
