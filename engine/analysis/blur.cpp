#include "analysis/blur.hpp"

#include <cmath>
#include <vector>

#include "core/parallel.hpp"
#include "grid/filter.hpp"

namespace billow {
namespace {

int mirrored(int index, int length) {
  const int within = (index % (2 * length) + 2 * length) % (2 * length);
  return within < length ? within : 2 * length - 1 - within;
}

/// The offsets of `taps` must rise.
Field filtered_along(int axis, const Field& field, std::span<const Tap> taps) {
  const ivec3 size = field.grid().size();
  const int first = taps.front().offset;
  Field filtered(field.grid());
  parallel_for(size.y * size.z, 16, [&](int row) {
    const ivec3 start(0, row % size.y, row / size.y);
    std::vector<float> padded;
    for (int x = first; axis == 0 && x < size.x + taps.back().offset; ++x)
      padded.push_back((&field[start])[mirrored(x, size.x)]);
    float* sum = &filtered[start];
    for (const auto [offset, weight] : taps) {
      ivec3 other = start;
      other[axis] = mirrored(start[axis] + offset, size[axis]);
      const float* values = axis == 0 ? &padded[offset - first] : &field[other];
      for (int x = 0; x < size.x; ++x) sum[x] += weight * values[x];
    }
  });
  return filtered;
}

}  // namespace

Field filtered_with_mirrors(const Field& field, std::span<const Tap> taps) {
  Field filtered = filtered_along(0, field, taps);
  for (int axis = 1; axis < field.grid().dim(); ++axis)
    filtered = filtered_along(axis, filtered, taps);
  return filtered;
}

Field gaussian_blur(const Field& field, float deviation) {
  const auto reach = static_cast<int>(std::lround(4 * deviation));
  std::vector<Tap> taps;
  float sum = 0;
  for (int offset = -reach; offset <= reach; ++offset) {
    const float distance = static_cast<float>(offset) / deviation;
    sum += taps.emplace_back(Tap{offset, std::exp(-distance * distance / 2)}).weight;
  }
  for (Tap& tap : taps) tap.weight /= sum;
  return filtered_with_mirrors(field, taps);
}

}  // namespace billow
