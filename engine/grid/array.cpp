#include "grid/array.hpp"

#include "core/parallel.hpp"
#include "grid/calculus.hpp"
#include "grid/region.hpp"

namespace billow {
namespace {

void interleave(const Field* fields, int channels, Array& array) {
  array.reshape(fields->grid(), channels);
  const ivec3 size = array.grid.size();
  constexpr int rows_per_task = 64;
  parallel_for(array.grid.rows(), rows_per_task, [&](int row) {
    const ivec3 start(0, row % size.y, row / size.y);
    for (int channel = 0; channel < channels; ++channel) {
      const float* in = &fields[channel][start];
      float* out = array.at(start) + channel;
      for (Index x = 0; x < size.x; ++x) out[x * channels] = in[x];
    }
  });
}

void separate(const Array& array, Field* fields) {
  Region(array.grid.cells()).for_each([&](const Span& row) {
    for (int channel = 0; channel < array.channels; ++channel) {
      const float* in = array.at(row.start) + channel;
      float* out = &fields[channel][row.start];
      for (Index x = 0; x < row.length; ++x) out[x] = in[x * array.channels];
    }
  });
}

}  // namespace

void Array::reshape(const Grid& shape, int channel_count) {
  grid = shape;
  channels = channel_count;
  const std::size_t count = shape.cells().volume() * channels;
  if (count > values.capacity()) {
    // An array that has grown once will grow again. Its old values need no copy.
    const std::size_t room = values.empty() ? count : count + count / 8;
    values = std::vector<float>();
    values.reserve(room);
  }
  values.resize(count);
}

void copy_to(const Field& field, Array& array) { interleave(&field, 1, array); }

void copy_to(const FaceField& field, Array& array) {
  interleave(field.begin(), field.dim(), array);
}

void copy_to(const Array& array, Field& field) { separate(array, &field); }

void copy_to(const Array& array, FaceField& field) {
  separate(array, field.begin());
  const Grid& grid = field.grid();
  const auto last_cells = [&](int axis) {
    return Box{(grid.size() - 1) * unit(axis), grid.size()};
  };
  for (int axis = 0; axis < grid.dim(); ++axis) {
    for_each_cell(last_cells(axis), [&](ivec3 p) { field[axis][p + unit(axis)] = field[axis][p]; });
  }
  for (int axis = 0; axis < grid.dim(); ++axis) {
    for_each_cell(last_cells(axis),
                  [&](ivec3 p) { field[axis][p + unit(axis)] -= divergence_at(field, p); });
  }
}

}  // namespace billow
