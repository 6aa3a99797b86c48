#pragma once

#include <vector>

#include "grid/field.hpp"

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

  Index index(ivec3 cell) const {
    return (Index{grid.row_of(cell)} * grid.size().x + cell.x) * channels;
  }
  float* at(ivec3 cell) { return values.data() + index(cell); }
  const float* at(ivec3 cell) const { return values.data() + index(cell); }

  bool operator==(const Array&) const = default;
};

/// These reuse the memory that `array` has.
void copy_to(const Field& field, Array& array);
void copy_to(const FaceField& field, Array& array);

template <class AnyField>
Array to_array(const AnyField& field) {
  Array array;
  copy_to(field, array);
  return array;
}

}  // namespace billow
