#pragma once

#include <cmath>
#include <glm/geometric.hpp>

#include "grid/grid.hpp"
#include "solver/scene.hpp"

namespace billow {

/// Turns a scene's quantities into the cells and frames of one grid.
class Units {
 public:
  explicit Units(const Grid& grid)
      : size_(grid.size()), axes_(grid.each_axis(1)), height_(size_.y) {}

  float length(float heights) const { return heights * height_; }
  float speed(float per_second) const { return length(per_second) / frames_per_second; }
  float acceleration(float per_second_squared) const {
    return speed(per_second_squared) / frames_per_second;
  }

  /// Converts fractions of the domain to cells. In 2D, z is the middle of the single layer of
  /// cells.
  vec3 place(vec3 fractions) const { return glm::mix(vec3(0.5F), fractions * size_, axes_); }
  /// Converts a vector in domain heights to cells. In 2D, z is zero.
  vec3 offset(vec3 heights) const { return heights * axes_ * height_; }
  vec3 velocity(vec3 per_second) const { return offset(per_second) / frames_per_second; }
  vec3 direction(vec3 any) const {
    const float length = glm::length(any * axes_);
    return length > 0 ? any * axes_ / length : vec3(0);
  }

  /// The acceleration of smoke of density 1.
  vec3 lift(const Scene& scene) const {
    return direction(scene.buoyancy_direction) * acceleration(scene.buoyancy);
  }

  /// The acceleration of gas of temperature 1.
  vec3 heat_lift(const Scene& scene) const {
    return direction(scene.buoyancy_direction) * acceleration(scene.fire.lift);
  }

  static float seconds(int frames) { return static_cast<float>(frames) / frames_per_second; }
  /// The share left after one frame of decay at `rate`.
  static float retention(float rate) { return std::exp(-rate / frames_per_second); }

 private:
  vec3 size_;
  vec3 axes_;
  float height_;
};

}  // namespace billow
