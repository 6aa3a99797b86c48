#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/parallel.hpp"
#include "grid/field.hpp"

namespace billow {

/// A run of cells along x: the unit of work of every kernel.
struct Span {
  ivec3 start{0};
  int length = 0;

  int end() const { return start.x + length; }
  bool operator==(const Span&) const = default;

  /// The part inside `box`; its length is 0 if there is none.
  Span clipped(const Box& box) const {
    const ivec3 first(std::max(start.x, box.lo.x), start.y, start.z);
    if (!box.contains(first)) return {start, 0};
    return {first, std::max(std::min(end(), box.hi.x) - first.x, 0)};
  }
};

/// A set of cells as spans, mostly in memory order. The same kernels thus serve a sparse region
/// around the smoke and a whole grid.
class Region {
 public:
  Region() = default;
  explicit Region(const Box& box) {
    if (box.empty()) return;
    cells_ = box.volume();
    spans_.resize(cells_ / box.size().x);
    Span* next = spans_.data();
    for_each_row(box, [&next, length = box.size().x](ivec3 start) { *next++ = {start, length}; });
  }

  /// Has the spans of each of `parts` in turn.
  explicit Region(std::span<const Region> parts);

  void clear() {
    spans_.clear();
    cells_ = 0;
  }
  void add(const Span& span) {
    spans_.push_back(span);
    cells_ += span.length;
  }

  /// Adds the cells of `other`, moved by `offset`.
  void add(const Region& other, ivec3 offset = ivec3(0)) {
    const auto added = spans_.insert(spans_.end(), other.spans_.begin(), other.spans_.end());
    std::for_each(added, spans_.end(), [offset](Span& span) { span.start += offset; });
    cells_ += other.cells_;
  }

  void shift(ivec3 offset) {
    for (Span& span : spans_) span.start += offset;
  }

  /// Returns the same cells with their spans in memory order.
  Region sorted() const;

  /// Adds the runs of `row` whose `values` have a magnitude above `threshold`.
  void add_runs_above(const Span& row, const float* values, float threshold);

  std::span<const Span> spans() const { return spans_; }
  std::int64_t cells() const { return cells_; }
  /// The smallest box that holds it.
  Box bounds() const;

  bool operator==(const Region& other) const {
    return cells_ == other.cells_ && spans_ == other.spans_;
  }

  void archive(Archive& archive) { archive(spans_, cells_); }

  /// Calls `body(span)` for each span, in parallel.
  template <class Body>
  void for_each(const Body& body) const {
    parallel_for(count(), grain(), [&](int i) { body(spans_[i]); });
  }

  /// Folds `body(span)` over the spans, in parallel but in a fixed order.
  template <class T, class Body, class Combine = std::plus<T>>
  T fold(const Body& body, const Combine& combine = {}) const {
    const auto chunk = [&](int begin, int end) {
      T total{};
      for (int i = begin; i < end; ++i) total = combine(total, body(spans_[i]));
      return total;
    };
    return parallel_fold<T>(count(), grain(), chunk, combine);
  }

 private:
  int count() const { return static_cast<int>(spans_.size()); }
  int grain() const {
    constexpr std::int64_t cells_worth_a_task = 2048;
    return static_cast<int>(cells_worth_a_task * count() / (cells_ + 1));
  }

  std::vector<Span> spans_;
  std::int64_t cells_ = 0;
};

/// Returns the cells of `region` that are not in `other`. Both must be in memory order.
Region without(const Region& region, const Region& other);

/// Returns the cells that are in either. Both must be in memory order.
Region united(const Region& a, const Region& b);

/// Returns the cells, of a grid `factor` times coarser, that hold any of `region`. That must be in
/// memory order.
Region coarsened(const Region& region, int factor);

template <class T>
void clear(BasicField<T>& field, const Region& region) {
  region.for_each([&](const Span& span) { std::fill_n(&field[span.start], span.length, T{}); });
}

/// Calls `visit(cell)` for each cell of `region`, in parallel.
template <class Visit>
void for_each_cell(const Region& region, const Visit& visit) {
  region.for_each([&](const Span& span) {
    for (ivec3 cell = span.start; cell.x < span.end(); ++cell.x) visit(cell);
  });
}

inline void clear(FaceField& field, const Region& region) {
  for (Field& component : field) clear(component, region);
}

}  // namespace billow
