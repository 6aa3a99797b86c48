#pragma once

#include <cstdint>

#include "grid/grid.hpp"

namespace billow {

/// The stretches of a row in which the magnitudes are above a threshold, or are no numbers.
class RunsAbove {
 public:
  /// It reads whole vectors, so `values` must be those of a field or a `RowBuffer`.
  RunsAbove(const float* values, int count, float threshold);

  bool empty() const { return count_ == 0; }
  /// The first of them begins here, and the last one ends here. There must be one.
  int begin() const { return edges_.front(); }
  int end() const { return edges_[count_ - 1]; }

  /// Calls `visit(begin, end)` for each.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (int i = 0; i < count_; i += 2) visit(int{edges_[i]}, int{edges_[i + 1]});
  }

 private:
  RowBuffer<std::int16_t> edges_;
  int count_;
};

}  // namespace billow
