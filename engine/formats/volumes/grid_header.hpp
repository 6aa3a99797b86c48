#pragma once

#include <cstdint>
#include <glm/mat4x4.hpp>
#include <optional>
#include <string>
#include <vector>

#include "formats/frame_number.hpp"
#include "grid/box.hpp"

namespace billow {

/// What a file says about one of its grids before any value is read.
struct GridHeader {
  enum class Kind : std::uint8_t { values, flags, level_set, other };

  /// How a VTK file wraps an array's bytes.
  struct Wrapping {
    enum class Form : std::uint8_t { raw, base64, ascii };
    enum class Compression : std::uint8_t { none, zlib, lz4 };

    Form form = Form::raw;
    Compression compression = Compression::none;
    int length_bytes = 0;     ///< The lengths that come before the data are this wide, if any do.
    std::uint64_t place = 0;  ///< It begins at this offset in the file,
    std::optional<std::uint64_t> past_underscore;  ///< or this far past the underscore there.
    bool is_in_pieces = false;  ///< Each piece has a wrapping of its own instead.
  };

  /// How the numbers of a dense array lie in its stream.
  struct Encoding {
    char type = 'f';  ///< NumPy's letter: f, i, u or b.
    int bytes = 4;
    bool big_endian = false;
    bool fortran_order = false;
    std::uint64_t start = 0;
    Wrapping wrapping;
  };

  /// Datasets whose paths differ only in a number make up one array, along its first axis.
  struct Part {
    FrameNumber number = 0;
    std::string path;
  };

  /// What a file says of one direction of an array. It may know only its letter, as with an array x
  /// beside the grids, or only its axis, as with a scale of any name.
  struct Coordinate {
    char letter = 0;             ///< It is as in `DenseSlice`, but a flat flow may lie in x and z.
    std::optional<int> axis;     ///< It counts the axes that are longer than 1.
    std::vector<double> values;  ///< They may be missing, uneven or falling.
    bool is_only_an_order = false;  ///< They are no lengths, as levels of pressure are not.
  };

  /// What a dense array's file says of its meaning. What it leaves empty must be detected.
  struct Layout {
    std::string axes;        ///< It has a letter for each axis longer than 1, as `DenseSlice` has.
    std::string components;  ///< It has the axis of each component of a vector.
    bool has_world_vectors = false;  ///< The components are along the axes of the world instead.
    bool is_on_points = false;       ///< The values lie on the corners of the file's cells.
    std::optional<glm::dmat4> to_world;  ///< It maps a position, where sample i is at i + 0.5.
    std::vector<double> times;  ///< They lie along its time axis, or else its file has one.
    std::vector<Part> parts;
    std::vector<Coordinate> coordinates;
    std::string plane;  ///< A flat flow lies along these two of the file's axes, such as xz.
    bool has_z_up = false;
  };

  /// A sparse grid, whose index i is the centre of a voxel.
  struct Sparse {
    Box active;
    std::optional<ivec3> resolution;  ///< The domain's size, if the file records it.
    glm::dmat4 to_world{1};
    std::string creator;
    std::string up_axis;
    bool is_clipped = false;  ///< It is a velocity that is known to be stored only near the smoke.
    double fps = 0;           ///< It is 0 if the file does not record it.
    /// Several grids of one name are also listed as one, which has only their names here.
    std::vector<std::string> clusters;
    bool is_a_cluster = false;
  };

  std::string name;  ///< Empty if the file has one grid and gives it no name.
  Kind kind = Kind::values;
  bool is_staggered = false;        ///< Whether the values are known to lie on lower faces.
  int channels = 0;                 ///< It is 0 if only the shape can tell.
  std::vector<std::int64_t> shape;  ///< A dense array's shape, as NumPy gives it.
  Encoding encoding;
  Layout layout;
  std::optional<Sparse> sparse;
  std::string fault;  ///< It may say why the grid is of kind `other`.
  std::string note;   ///< The user should hear this about the file.

  /// Whether it is a level set, by its kind or by a name that solvers give to theirs.
  bool is_a_surface() const {
    return kind == Kind::level_set || (channels == 1 && (name == "surface" || name == "phi"));
  }
};

/// Throws `InputError` if a file holds more arrays than the limit.
void check_array_count(std::size_t arrays);

/// Throws `InputError` if a grid of `size` is beyond what Billow reads, or beyond the memory.
void check_readable_size(glm::dvec3 size, int channels);

}  // namespace billow
