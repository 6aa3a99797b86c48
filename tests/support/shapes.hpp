#pragma once

#include <fmt/format.h>

#include <array>
#include <filesystem>
#include <string>

#include "formats/files.hpp"
#include "grid/box.hpp"

namespace billow {

/// Writes the first `faces` sides of a box as an OBJ file, and returns its path.
inline std::string write_box(const std::filesystem::path& file, vec3 lo, vec3 hi, int faces = 6,
                             bool is_inside_out = false) {
  std::string text;
  for_each_cell({ivec3(0), ivec3(2)}, [&](ivec3 corner) {
    const vec3 point = glm::mix(lo, hi, vec3(corner));
    text += fmt::format("v {} {} {}\n", point.x, point.y, point.z);
  });
  constexpr std::array<glm::ivec4, 6> sides{
      {{1, 2, 6, 5}, {3, 7, 8, 4}, {1, 5, 7, 3}, {2, 4, 8, 6}, {1, 3, 4, 2}, {5, 6, 8, 7}}};
  for (int face = 0; face < faces; ++face) {
    const glm::ivec4 side = sides[face];
    text += fmt::format("f {} {} {} {}\n", side.x, is_inside_out ? side.w : side.y, side.z,
                        is_inside_out ? side.y : side.w);
  }
  std::filesystem::create_directories(file.parent_path());
  write_file(file, text);
  return file.string();
}

}  // namespace billow
