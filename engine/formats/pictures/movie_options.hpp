#pragma once

#include <glm/vec2.hpp>

namespace billow {

/// How the pictures of a run become one file: a video or a flipbook.
struct MovieOptions {
  float fps = 0;    ///< 0 is the flow's own rate.
  int columns = 0;  ///< 0 makes the sheet about square.
  int sheet_size = 4096;
  /// With none, the cells are as large as the pictures, or as the sheet allows.
  glm::ivec2 cell{0};
  int loop = 0;  ///< This many of the last frames are blended into the first.
  bool has_motion = false;
  bool has_six_way = false;

  bool operator==(const MovieOptions&) const = default;
};

}  // namespace billow
