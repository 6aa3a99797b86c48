#pragma once

#include <span>

#include "grid/calculus.hpp"

namespace billow {

/// A vector potential ψ. Like vorticity, it has a component for each pair of axes, on the lower
/// edges of the cells. Whatever its values, its curl has no divergence.
class Potential {
 public:
  Potential() = default;
  explicit Potential(const Grid& grid) : Potential(grid, [&](int) { return Field(grid); }) {}
  Potential(const Grid& grid, MakeField make) : count_(pair_count(grid.dim())) {
    for (Field& component : components()) component = make(centred);
  }

  Field* begin() { return components_.data(); }
  Field* end() { return begin() + count_; }

  std::span<Field> components() { return {components_.data(), count_}; }
  std::span<const Field> components() const { return {components_.data(), count_}; }
  const Grid& grid() const { return components_[0].grid(); }

  std::size_t bytes() const { return count_ * static_cast<std::size_t>(field_bytes(grid())); }

  /// Sets the faces of `region` to the curl, whose vorticity is −Δψ.
  void curl(const Region& region, FaceField& velocity) const;

 private:
  std::size_t count_ = 0;
  std::array<Field, 3> components_;
};

}  // namespace billow
