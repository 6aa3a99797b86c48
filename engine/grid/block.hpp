#pragma once

#include <vector>

#include "core/archive.hpp"
#include "grid/interpolation.hpp"

namespace billow {

/// Values of any type on a box of cells, without padding.
template <class T>
struct Block {
  ivec3 size{0};
  std::vector<T> values;

  Block() = default;
  explicit Block(ivec3 cells) : size(cells), values(Box{ivec3(0), cells}.volume(), T(0)) {}

  Box cells() const { return {ivec3(0), size}; }
  Strides strides() const { return {1, size.x, Index{size.x} * size.y}; }
  T& operator[](ivec3 p) { return values[p.x + size.x * (p.y + Index{size.y} * p.z)]; }
  const T& operator[](ivec3 p) const { return values[p.x + size.x * (p.y + Index{size.y} * p.z)]; }

  /// Interpolates at `position`, in cells with centres at i + 0.5, and clamps to the edge.
  auto at(vec3 position) const {
    return interpolate(values.data(), strides(), size, position - 0.5F);
  }

  void archive(Archive& archive) { archive(size, values); }
};

}  // namespace billow
