#pragma once

#include <vector>

#include "grid/region.hpp"

namespace billow {

/// A velocity on ever coarser grids, each with half the cells a side of the one before. Octave 0 is
/// the velocity itself, and the curl in octave k is mostly that of eddies 2ᵏ⁺¹ to 2ᵏ⁺² cells wide.
class VelocityPyramid {
 public:
  VelocityPyramid(const Grid& fine, int octaves);

  int octaves() const { return static_cast<int>(regions_.size()); }
  /// Moves it to where the next velocities are not zero.
  void set_region(const Region& fine);
  /// `fine` must outlive the calls that follow.
  void load(const FaceField& fine);

  const Region& region(int octave) const { return regions_[octave]; }
  /// It is in cells of its own grid per frame, and zero outside `region(octave)`.
  const FaceField& operator[](int octave) const {
    return octave == 0 ? *fine_ : coarser_[octave - 1];
  }

 private:
  const FaceField* fine_ = nullptr;
  std::vector<FaceField> coarser_;
  std::vector<Region> regions_;
};

}  // namespace billow
