#pragma once

#include <array>
#include <glm/common.hpp>
#include <glm/mat3x3.hpp>
#include <span>
#include <vector>

#include "core/archive.hpp"
#include "grid/box.hpp"

namespace billow {

/// The small grid that carries a patch along a flow (§5.1). A patch's local coordinates run from −1
/// to 1 along each axis that it has.
class Cage {
 public:
  static constexpr int cells = 3;  ///< The number n of cells along each axis.

  Cage() = default;
  /// Makes an undeformed cage. The columns of `axes` lead from its centre to its sides.
  Cage(int dim, vec3 centre, const glm::mat3& axes);

  int dim() const { return dim_; }
  Box vertex_box() const { return {ivec3(0), {cells + 1, cells + 1, dim_ == 3 ? cells + 1 : 1}}; }
  static int index(ivec3 vertex) {
    return vertex.x + (cells + 1) * (vertex.y + (cells + 1) * vertex.z);
  }
  vec3 operator[](ivec3 vertex) const { return vertices_[index(vertex)]; }
  std::span<vec3> vertices() { return vertices_; }
  std::span<const vec3> vertices() const { return vertices_; }

  vec3 centre() const;
  /// The mean step from the centre to the side along each local axis. In 2D the third is z.
  glm::mat3 axes() const;
  /// Returns the cells that the cage touches, after its coordinates are multiplied by `scale`.
  Box bounds(float scale) const;

  /// Maps local coordinates to a position. Outside the cage it extrapolates the outer cells.
  vec3 at(vec3 local) const;
  /// Inverts `at`, in and near the cage. `inverse_axes` is the inverse of `axes()`.
  vec3 locate(vec3 position, const glm::mat3& inverse_axes) const;
  /// The same cage with its second axis reversed.
  Cage mirrored() const;

  /// Returns the deformation energy of Eq. 7, which is zero for a translated, rotated or scaled
  /// cube.
  float energy() const;
  /// Moves the vertices to lower the energy (Eq. 9). `stiffness` is λ₀, the weight of the energy
  /// against the displacement.
  void limit_deformation(float stiffness);

  /// Scales the cage about its centre, toward the volume of an undeformed cage with that `side`.
  void restore_size(float side);

  void archive(Archive& archive) { archive(dim_, vertices_); }

 private:
  int dim_ = 2;
  std::vector<vec3> vertices_;
};

/// Calls `visit(position)` for the centre of each of `size` equal cells of a cage, x fastest.
template <class Visit>
void for_each_sample(const Cage& cage, ivec3 size, const Visit& visit) {
  const vec3 step = 2.0F / vec3(size);
  for_each_row({ivec3(0), size}, [&](ivec3 row) {
    vec3 local = (vec3(row) + 0.5F) * step - 1.0F;
    std::array<vec3, Cage::cells + 1> knots{};
    for (int i = 0; i <= Cage::cells; ++i) {
      local.x = static_cast<float>(2 * i) / Cage::cells - 1;
      knots[i] = cage.at(local);
    }
    for (int x = 0; x < size.x; ++x) {
      const float along = (static_cast<float>(x) + 0.5F) * step.x / 2 * Cage::cells;
      const auto cell = static_cast<int>(along);
      visit(glm::mix(knots[cell], knots[cell + 1], along - static_cast<float>(cell)));
    }
  });
}

}  // namespace billow
