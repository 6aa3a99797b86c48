#pragma once

#include <algorithm>
#include <array>

#include "core/archive.hpp"
#include "core/function_ref.hpp"
#include "grid/grid.hpp"
#include "grid/storage.hpp"

namespace billow {

/// Values on the cells of a grid, or on their lower faces. It starts as zeros, ghosts included.
template <class T>
class BasicField {
 public:
  BasicField() = default;
  explicit BasicField(const Grid& grid, int stagger = centred)
      : grid_(grid), stagger_(stagger), storage_(grid.storage() * sizeof(T)) {}

  const Grid& grid() const { return grid_; }
  int stagger() const { return stagger_; }
  Box samples() const { return grid_.samples(stagger_); }

  /// The address of cell 0; `Grid::index` counts from here.
  T* data() { return static_cast<T*>(storage_.data()) + grid_.first(); }
  const T* data() const { return static_cast<const T*>(storage_.data()) + grid_.first(); }

  T& operator[](ivec3 p) { return data()[grid_.index(p)]; }
  const T& operator[](ivec3 p) const { return data()[grid_.index(p)]; }

  BasicField clone() const {
    BasicField copy(grid_, stagger_);
    std::copy_n(data() - grid_.first(), grid_.storage(), copy.data() - grid_.first());
    return copy;
  }

  void set_stagger(int stagger) { stagger_ = stagger; }
  /// Makes it all zeros, and gives its memory back to the system if it is large.
  void release() { storage_.release(); }

  void archive(Archive& archive) { archive.bytes(storage_.data(), grid_.storage() * sizeof(T)); }

  /// Sets every value, ghosts included.
  void fill(T value) {
    if (!MemoryLedger::is_open()) std::fill_n(data() - grid_.first(), grid_.storage(), value);
  }

 private:
  Grid grid_;
  int stagger_ = centred;
  Storage storage_;
};

using Field = BasicField<float>;

inline double field_bytes(const Grid& grid) {
  return static_cast<double>(grid.storage()) * sizeof(float);
}

/// Makes one component of a vector field, given its stagger.
using MakeField = FunctionRef<Field(int stagger)>;

/// A vector field on the staggered grid: each component lies on the faces across its own axis.
/// As a velocity it is in cells of its own grid per frame.
class FaceField {
 public:
  FaceField() = default;
  explicit FaceField(const Grid& grid)
      : FaceField(grid, [&](int axis) { return Field(grid, axis); }) {}
  FaceField(const Grid& grid, MakeField make) {
    for (int axis = 0; axis < grid.dim(); ++axis) components_[axis] = make(axis);
  }

  const Grid& grid() const { return components_[0].grid(); }
  int dim() const { return grid().dim(); }

  Field& operator[](int axis) { return components_[axis]; }
  const Field& operator[](int axis) const { return components_[axis]; }

  Field* begin() { return components_.data(); }
  Field* end() { return begin() + dim(); }
  const Field* begin() const { return components_.data(); }
  const Field* end() const { return begin() + dim(); }

  FaceField clone() const {
    FaceField copy;
    for (int axis = 0; axis < dim(); ++axis) copy[axis] = components_[axis].clone();
    return copy;
  }

  void archive(Archive& archive) {
    for (Field& component : *this) archive(component);
  }

  /// The address of each component at `index`, for kernels.
  std::array<float*, 3> pointers(Index index = 0) {
    std::array<float*, 3> result{};
    for (int axis = 0; axis < dim(); ++axis) result[axis] = components_[axis].data() + index;
    return result;
  }
  std::array<const float*, 3> pointers(Index index = 0) const {
    std::array<const float*, 3> result{};
    for (int axis = 0; axis < dim(); ++axis) result[axis] = components_[axis].data() + index;
    return result;
  }

 private:
  std::array<Field, 3> components_;
};

/// Where sample `p` of a field lies, in cells. The centre of cell i is at i + 0.5.
inline vec3 position_of(ivec3 p, int stagger = centred) {
  return vec3(p) + 0.5F - 0.5F * vec3(unit(stagger));
}

}  // namespace billow
