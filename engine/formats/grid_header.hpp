#pragma once

#include <cstdint>
#include <glm/mat4x4.hpp>
#include <optional>
#include <string>
#include <vector>

#include "grid/box.hpp"

namespace billow {

/// What a file says about one of its grids before any value is read.
struct GridHeader {
  enum class Kind : std::uint8_t { values, flags, level_set, other };

  /// How the numbers of a dense array lie in its stream.
  struct Encoding {
    char type = 'f';  ///< NumPy's letter: f, i, u or b.
    int bytes = 4;
    bool big_endian = false;
    bool fortran_order = false;
    std::uint64_t start = 0;
  };

  /// A sparse grid, whose index i is the centre of a voxel.
  struct Sparse {
    Box active;
    std::optional<ivec3> resolution;  ///< The domain's size, if the file records it.
    glm::dmat4 to_world{1};
    std::string creator;
    std::string up_axis;
    double fps = 0;  ///< It is 0 if the file does not record it.
  };

  std::string name;  ///< Empty if the file has one grid and gives it no name.
  Kind kind = Kind::values;
  bool is_staggered = false;        ///< Whether the values are known to lie on lower faces.
  int channels = 0;                 ///< It is 0 if only the shape can tell.
  std::vector<std::int64_t> shape;  ///< A dense array's shape, as NumPy gives it.
  Encoding encoding;
  std::optional<Sparse> sparse;
};

/// Throws `InputError` if a grid of `size` is beyond what Billow reads, or beyond the memory.
void check_readable_size(glm::dvec3 size, int channels);

}  // namespace billow
