#pragma once

#include <fmt/format.h>

#include "formats/bytes.hpp"
#include "formats/files.hpp"
#include "surface/builtin_surfaces.hpp"

namespace billow {

/// Writes ASCII PLY, with any velocities as vx, vy and vz.
inline void write_text_ply(const std::filesystem::path& path, const Mesh& mesh) {
  std::string text =
      fmt::format("ply\nformat ascii 1.0\nelement vertex {}\n", mesh.positions.size());
  for (const char* name : {"x", "y", "z", "vx", "vy", "vz"}) {
    if (name[0] != 'v' || !mesh.velocities.empty())
      text += fmt::format("property float {}\n", name);
  }
  text += fmt::format("element face {}\nproperty list uchar int vertex_indices\nend_header\n",
                      mesh.triangles.size());
  for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
    text += fmt::format("{} {} {}", mesh.positions[i].x, mesh.positions[i].y, mesh.positions[i].z);
    if (!mesh.velocities.empty())
      text += fmt::format(" {} {} {}", mesh.velocities[i].x, mesh.velocities[i].y,
                          mesh.velocities[i].z);
    text += '\n';
  }
  for (const ivec3 t : mesh.triangles) text += fmt::format("3 {} {} {}\n", t.x, t.y, t.z);
  write_file(path, text);
}

inline std::string bobj_of(const Mesh& mesh) {
  std::string bytes;
  for (int list = 0; list < 2; ++list) {
    append_number(bytes, static_cast<int>(mesh.positions.size()));
    for (const vec3 position : mesh.positions) append_number(bytes, position);
  }
  append_number(bytes, static_cast<int>(mesh.triangles.size()));
  for (const ivec3 triangle : mesh.triangles) append_number(bytes, triangle);
  return bytes;
}

}  // namespace billow
