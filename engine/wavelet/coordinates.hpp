#pragma once

#include <glm/mat3x3.hpp>

#include "core/random.hpp"
#include "grid/field.hpp"

namespace billow {

/// Texture coordinates c that the coarse flow carries, kept as their shift from each cell's own
/// place.
class Coordinates {
 public:
  /// An eddy that is stretched or squeezed by this much has left its octave.
  static constexpr float most_stretch = 2;

  Coordinates(const Grid& grid, Random random);

  const Field& shift(int axis) const { return shift_[axis]; }
  /// Where in the texture they start from.
  vec3 origin() const { return origin_; }
  vec3 at(vec3 position) const;
  /// ∂c/∂x.
  glm::mat3 jacobian(ivec3 cell) const;

  void advect_by(const FaceField& velocity);
  /// Starts over everywhere, at another place in the texture.
  void regenerate(Random random);
  /// The paper's way: resets each cell that is stretched too far, until none is.
  void regenerate_where_stretched();

  void archive(Archive& archive);

 private:
  const Grid& grid() const { return shift_[0].grid(); }

  std::array<Field, 3> shift_;
  vec3 origin_{0};
};

/// The factor by which `jacobian` stretches or squeezes at most. These are its singular values; the
/// eigenvalues that the paper takes stay at 1 under shear, however strong.
float stretch_of(const glm::mat3& jacobian);

}  // namespace billow
