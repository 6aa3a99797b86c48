#pragma once

namespace billow {

/// How the pictures of a run become one file: a video or a flipbook.
struct MovieOptions {
  float fps = 0;    ///< 0 is the flow's own rate.
  int columns = 0;  ///< 0 makes the sheet about square.
  int sheet_size = 4096;

  bool operator==(const MovieOptions&) const = default;
};

}  // namespace billow
