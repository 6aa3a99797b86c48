#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <type_traits>

#include "grid/box.hpp"

namespace billow {

using Index = std::ptrdiff_t;
using Strides = std::array<Index, 3>;

/// Where a field's samples lie: an axis for the lower faces across that axis, or `centred`.
inline constexpr int centred = -1;

/// Rows begin at multiples of this many values in memory. Kernels are quickest on spans that begin
/// and end at such multiples too.
inline constexpr int row_alignment = 8;

/// The size of a 2D or 3D grid, and the one memory layout that all its fields share, so that a
/// single index finds a cell and its lower faces in each of them.
///
/// Along each axis there is room for a ghost at -1, the last face at n and a ghost at n + 1. Rows
/// are padded so that eight lanes may be stored from any cell without touching the next row.
class Grid {
 public:
  static constexpr int longest_side = 4096;

  Grid() = default;
  Grid(int dim, ivec3 size) : dim_(dim), size_(size.x, size.y, dim == 3 ? size.z : 1) {
    constexpr int extra_samples = 3;  // Each axis has two ghosts and the last face.
    // Vector loads may begin before the first row and end after the last, so both ends are padded.
    constexpr Index front_padding = 16;
    constexpr Index total_padding = 192;
    const Index row = Index{size_.x + 2 * row_alignment - 1} / row_alignment * row_alignment;
    const Index plane = row * (size_.y + extra_samples);
    strides_ = {1, row, dim == 3 ? plane : 0};
    first_ = front_padding + strides_[1] + strides_[2];
    storage_ = plane * (dim == 3 ? size_.z + extra_samples : 1) + total_padding;
  }

  int dim() const { return dim_; }
  ivec3 size() const { return size_; }
  int shortest_side() const { return std::min({size_.x, size_.y, dim_ == 3 ? size_.z : size_.x}); }
  bool operator==(const Grid&) const = default;

  /// `n` on each axis that the grid has, and `otherwise` on z in 2D.
  ivec3 each_axis(int n, int otherwise = 0) const { return {n, n, dim_ == 3 ? n : otherwise}; }

  Box cells() const { return {ivec3(0), size_}; }
  /// The samples of a field: across its own axis there is one more face than there are cells.
  Box samples(int stagger) const { return {ivec3(0), size_ + unit(stagger)}; }
  /// The box that holds the samples of every stagger.
  Box all_samples() const { return {ivec3(0), size_ + each_axis(1)}; }

  Grid refined(int factor) const { return {dim_, size_ * factor}; }
  /// Leaves out coarse cells that are only partly covered.
  Grid coarsened(int factor) const { return {dim_, size_ / factor}; }

  const Strides& strides() const { return strides_; }
  Index index(ivec3 p) const { return p.x + p.y * strides_[1] + p.z * strides_[2]; }

  /// Rows of cells are numbered with y fastest.
  int rows() const { return size_.y * size_.z; }
  int row_of(ivec3 p) const { return p.y + p.z * size_.y; }

  /// The number of values that a field allocates.
  Index storage() const { return storage_; }
  /// The offset of cell 0 in a field's allocation.
  Index first() const { return first_; }

 private:
  int dim_ = 2;
  ivec3 size_{0};
  Strides strides_{};
  Index first_ = 0;
  Index storage_ = 0;
};

/// Returns the number of whole octaves that a grid resolves beyond one `factor` times coarser.
constexpr int octaves_above(int factor) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(factor))) - 1;
}

/// The most lanes that a kernel reads or writes at once.
inline constexpr int widest_vector = 16;

/// A stack buffer for the longest row, with `PerCell` values per cell and a few vectors to spare.
template <class T, std::size_t PerCell = 1>
struct alignas(64) RowBuffer : std::array<T, PerCell*(Grid::longest_side + 8 * widest_vector)> {};

/// Calls `body` with the dimension as a compile-time constant, for kernels that unroll over axes.
template <class Body>
decltype(auto) with_dimension(int dim, const Body& body) {
  if (dim == 2) return body(std::integral_constant<int, 2>{});
  return body(std::integral_constant<int, 3>{});
}

}  // namespace billow
