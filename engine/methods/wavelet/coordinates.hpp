#pragma once

#include <glm/mat3x3.hpp>

#include "core/random.hpp"
#include "grid/field.hpp"

namespace billow {

/// Texture coordinates c that the coarse flow advects. They are stored as offsets from each cell's
/// position.
class Coordinates {
 public:
  /// An eddy that is stretched or squeezed by this much has left its octave.
  static constexpr float most_stretch = 2;

  Coordinates(const Grid& grid, Random random);

  const Field& shift(int axis) const { return shift_[axis]; }
  /// The offset of the whole grid in the noise texture.
  vec3 origin() const { return origin_; }
  vec3 at(vec3 position) const;
  /// Returns the Jacobian ∂c/∂x.
  glm::mat3 jacobian(ivec3 cell) const;

  void advect_by(const FaceField& velocity);
  /// Resets all coordinates, with a new random origin.
  void regenerate(Random random);
  /// Resets each overstretched cell until none is left, as the paper does.
  void regenerate_where_stretched();

  void archive(Archive& archive);

 private:
  const Grid& grid() const { return shift_[0].grid(); }

  std::array<Field, 3> shift_;
  vec3 origin_{0};
};

/// Returns the largest factor by which `jacobian` stretches or squeezes. It uses the singular
/// values, because the eigenvalues that the paper uses stay at 1 under any shear.
float stretch_of(const glm::mat3& jacobian);

}  // namespace billow
