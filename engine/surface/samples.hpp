#pragma once

#include <glm/mat2x2.hpp>
#include <glm/mat3x3.hpp>
#include <span>

#include "appearance/options.hpp"
#include "core/archive.hpp"
#include "surface/mesh_sequence.hpp"

namespace billow {

/// Two unit tangents, which with the normal make a right-handed frame.
struct Tangents {
  /// `up` is what is left of `way` in the tangent plane, or any tangent if nothing is.
  Tangents(vec3 normal, vec3 way);

  glm::vec2 flat(vec3 vector) const { return {glm::dot(vector, right), glm::dot(vector, up)}; }
  /// Returns the tangential Jacobian J_t of §3.2 of Narain et al. 2007.
  glm::mat2 flat(const glm::mat3& jacobian) const {
    return {flat(jacobian * right), flat(jacobian * up)};
  }
  vec3 lifted(glm::vec2 vector) const { return vector.x * right + vector.y * up; }

  vec3 up;
  vec3 right;
};

/// The shape and the motion of a surface at one vertex. Time counts in frames.
struct Sample {
  vec3 position{0};
  vec3 normal{0};
  vec3 velocity{0};
  glm::mat3 jacobian{0};  ///< It gives the change of the velocity along a tangent.
  float curvature = 0;    ///< The mean curvature is 1/R on a ball.
  float off_walls = 1;

  /// Returns q for frames that are `seconds` apart. Rates are per second.
  float feature(Feature kind, float seconds, float age) const;
};

struct SampledSurface {
  std::vector<Sample> samples;
  std::vector<ivec3> triangles;

  void archive(Archive& archive) { archive(samples, triangles); }
};

/// Measures the curvature and the Jacobian at each vertex.
SampledSurface measure_surface(const SurfaceFrame& frame);

/// Splits edges until none is longer than `longest`. Throws `InputError` if that passes the limit
/// on vertices.
void refine_surface(SampledSurface& surface, float longest);

}  // namespace billow
