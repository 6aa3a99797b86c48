#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "grid/field.hpp"
#include "grid/interpolation.hpp"

namespace billow {

/// A copy of a field as files and screens want it: no padding, x fastest, a cell's channels side by
/// side. A velocity keeps the lower faces of its cells.
struct Array {
  Grid grid;
  int channels = 1;
  std::vector<float> values;

  Array() = default;
  Array(const Grid& shape, int channel_count)
      : grid(shape), channels(channel_count), values(shape.cells().volume() * channel_count) {}

  /// Takes another shape, in the same memory if that has room. Its values are then arbitrary.
  void reshape(const Grid& shape, int channel_count);

  Index index(ivec3 cell) const {
    return (Index{grid.row_of(cell)} * grid.size().x + cell.x) * channels;
  }
  float* at(ivec3 cell) { return values.data() + index(cell); }
  const float* at(ivec3 cell) const { return values.data() + index(cell); }

  /// Interpolates linearly between cells, whose centres are whole numbers here; outside, the
  /// nearest.
  float sample(vec3 place, int channel = 0) const {
    return interpolate(values.data() + channel, {channels, index({0, 1, 0}), index({0, 0, 1})},
                       grid.size(), place);
  }
  bool empty() const { return values.empty(); }
  std::string_view bytes() const {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(float)};
  }
  bool operator==(const Array&) const = default;
};

struct NamedArray {
  std::string name;
  Array array;
  int refinement = 1;  ///< It has this many cells along a cell of the target.
};

/// These reuse the memory that `array` has.
void copy_to(const Field& field, Array& array);
void copy_to(const FaceField& field, Array& array);

/// These copy an array onto fields of the same grid. The last faces of a velocity, which an array
/// lacks, are chosen so that the cells behind them have no divergence.
void copy_to(const Array& array, Field& field);
void copy_to(const Array& array, FaceField& field);

template <class AnyField>
Array to_array(const AnyField& field) {
  Array array;
  copy_to(field, array);
  return array;
}

}  // namespace billow
