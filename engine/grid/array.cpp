#include "grid/array.hpp"

#include "core/parallel.hpp"

namespace billow {
namespace {

void interleave(const Field* fields, int channels, Array& array) {
  array.grid = fields->grid();
  array.channels = channels;
  array.values.resize(array.grid.cells().volume() * channels);
  const ivec3 size = array.grid.size();
  parallel_for(array.grid.rows(), 64, [&](int row) {
    const ivec3 start(0, row % size.y, row / size.y);
    for (int channel = 0; channel < channels; ++channel) {
      const float* in = &fields[channel][start];
      float* out = array.at(start) + channel;
      for (Index x = 0; x < size.x; ++x) out[x * channels] = in[x];
    }
  });
}

}  // namespace

void copy_to(const Field& field, Array& array) { interleave(&field, 1, array); }

void copy_to(const FaceField& field, Array& array) {
  interleave(field.begin(), field.dim(), array);
}

}  // namespace billow
