#include "formats/meshes/bobj.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  if (bytes.size() % sizeof(vec3) == 4 &&
      bytes.size() / sizeof(vec3) == number_at<std::uint32_t>(bytes, 0))
    require(read_bvel(*bytes_in_memory(bytes)).size() == bytes.size() / sizeof(vec3));
  const Mesh mesh = tidied(read_bobj(*bytes_in_memory(bytes)));
  require(mesh.area() >= 0 && mesh.normals().size() == mesh.positions.size());
}
