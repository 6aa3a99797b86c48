#include "formats/meshes/ply_writer.hpp"

#include <fmt/format.h>

#include "formats/bytes.hpp"
#include "formats/files.hpp"

namespace billow {

void write_ply(const std::filesystem::path& path, const TexturedMesh& surface) {
  const Mesh& mesh = surface.mesh;
  std::string bytes = fmt::format("ply\nformat binary_little_endian 1.0\nelement vertex {}\n",
                                  mesh.positions.size());
  for (const char* name : {"x", "y", "z", "nx", "ny", "nz", "vx", "vy", "vz", "parameter"})
    bytes += fmt::format("property float {}\n", name);
  for (const char* name : {"red", "green", "blue"})
    bytes += fmt::format("property uchar {}\n", name);
  bytes += fmt::format("element face {}\nproperty list uchar uint vertex_indices\nend_header\n",
                       mesh.triangles.size());
  for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
    append_number(bytes, std::array{mesh.positions[i], surface.normals[i], mesh.velocities[i]});
    append_number(bytes, surface.parameter[i]);
    append_number(bytes, surface.colours[i]);
  }
  for (const ivec3 triangle : mesh.triangles) {
    bytes += '\3';
    append_number(bytes, triangle);
  }
  write_file(path, bytes);
}

}  // namespace billow
