#pragma once

#include <memory>
#include <optional>

#include "surface/samples.hpp"

namespace billow {

/// A point of a triangle, as a weight for each of its corners.
struct SurfacePoint {
  ivec3 corners{0};
  vec3 weights{0};
  float distance = 0;  ///< It lies this far from the point that was asked for.

  /// Interpolates `value_of(vertex)`.
  template <class ValueOf>
  auto mix(const ValueOf& value_of) const {
    return weights.x * value_of(corners.x) + weights.y * value_of(corners.y) +
           weights.z * value_of(corners.z);
  }
};

/// Finds samples and points of a surface, which must outlive it. Any thread may ask.
class Locator {
 public:
  explicit Locator(const SampledSurface& surface);
  ~Locator();
  Locator(const Locator&) = delete;
  Locator& operator=(const Locator&) = delete;

  /// Returns the closest point among those that face about the way of `normal`, if one is near.
  /// That keeps the two sides of a thin sheet apart.
  std::optional<SurfacePoint> closest(vec3 position, vec3 normal) const;
  /// Calls `visit` for each sample within `radius`.
  void for_each_within(vec3 position, float radius, FunctionRef<void(int)> visit) const;

  /// Follows the flow from `start`, a point of another frame, to this surface. `sign` is 1 if this
  /// is the next frame, and −1 if it is the one before. It uses the velocities at both ends of the
  /// way.
  std::optional<SurfacePoint> follow(const Sample& start, float sign) const;

 private:
  struct Tree;

  const SampledSurface& surface_;
  std::unique_ptr<Tree> tree_;
  std::vector<int> ring_starts_;  ///< The triangles around a vertex begin here in `rings_`.
  std::vector<int> rings_;
};

}  // namespace billow
