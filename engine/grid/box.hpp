#pragma once

#include <cstdint>
#include <glm/common.hpp>
#include <glm/vec3.hpp>

namespace billow {

using glm::ivec3;
using glm::vec3;

/// One step along `axis`.
inline ivec3 unit(int axis) { return {axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0}; }

/// The cells from `lo` up to but excluding `hi`. In 2D a box is one cell deep.
struct Box {
  ivec3 lo{0};
  ivec3 hi{0};

  ivec3 size() const { return hi - lo; }
  vec3 middle() const { return vec3(lo + hi) / 2.0F; }
  bool empty() const { return hi.x <= lo.x || hi.y <= lo.y || hi.z <= lo.z; }
  std::int64_t volume() const { return empty() ? 0 : std::int64_t{size().x} * size().y * size().z; }
  bool contains(ivec3 p) const {
    return p.x >= lo.x && p.x < hi.x && p.y >= lo.y && p.y < hi.y && p.z >= lo.z && p.z < hi.z;
  }
  ivec3 nearest(ivec3 p) const { return glm::clamp(p, lo, hi - 1); }
  Box grown(ivec3 margin) const { return {lo - margin, hi + margin}; }
  Box shifted(ivec3 offset) const { return {lo + offset, hi + offset}; }
  Box clipped(const Box& other) const { return {glm::max(lo, other.lo), glm::min(hi, other.hi)}; }
  bool operator==(const Box&) const = default;
};

/// Returns the smallest box that holds both.
inline Box united(const Box& a, const Box& b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  return {glm::min(a.lo, b.lo), glm::max(a.hi, b.hi)};
}

inline Box box_at(ivec3 cell) { return {cell, cell + 1}; }

/// Visits a box serially, x fastest.
template <class Visit>
void for_each_cell(const Box& box, const Visit& visit) {
  for (int z = box.lo.z; z < box.hi.z; ++z) {
    for (int y = box.lo.y; y < box.hi.y; ++y) {
      for (int x = box.lo.x; x < box.hi.x; ++x) visit(ivec3(x, y, z));
    }
  }
}

/// Visits the first cell of each row of a box, serially.
template <class Visit>
void for_each_row(const Box& box, const Visit& visit) {
  if (!box.empty()) for_each_cell({box.lo, {box.lo.x + 1, box.hi.y, box.hi.z}}, visit);
}

}  // namespace billow
