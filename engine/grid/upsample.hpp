#pragma once

#include <array>
#include <utility>
#include <vector>

#include "grid/field.hpp"
#include "grid/region.hpp"

namespace billow {

/// Reads one coarse field on a fine grid, a span at a time.
///
/// Cell values are interpolated linearly. Face values are interpolated linearly along their own
/// axis and as a constant across it, then box-filtered over one coarse cell; unlike plain linear
/// interpolation, this keeps a velocity divergence-free. Velocities come out in fine cells per
/// frame. The fine grid may reach past the coarse one by less than a coarse cell.
class Upsampler {
 public:
  /// The coarse samples `first` to `first + count - 1` that make up one fine sample on one axis.
  struct Taps {
    int first = 0;
    int count = 1;
    std::array<float, 3> weights{1, 0, 0};
  };

  /// The same for all the samples of a row, laid out for vectors.
  struct TapsAlongX {
    std::vector<std::int32_t> firsts;
    std::array<std::vector<float>, 3> weights;
  };

  Upsampler() = default;
  Upsampler(const Grid& coarse, const Grid& fine, int factor, int stagger);

  /// Takes the coarse field that later calls of `read` sample.
  void load(const Field& coarse);

  /// Writes the fine values of `span`, plus those at `addend` if it is given.
  void read(const Span& span, float* out, const float* addend = nullptr) const;
  /// Returns a part of `span` outside which those are zeros.
  Span filled_part(const Span& span) const;

 private:
  TapsAlongX along_x_;
  std::vector<Taps> along_y_;
  std::vector<Taps> along_z_;
  int factor_ = 1;
  Field widened_;                            ///< The field upsampled along x only.
  std::vector<std::pair<int, int>> filled_;  ///< Each of its rows is zero outside this range of x.
};

/// An `Upsampler` for each component of a velocity.
class VelocityUpsampler {
 public:
  VelocityUpsampler() = default;
  VelocityUpsampler(const Grid& coarse, const Grid& fine, int factor);

  void load(const FaceField& coarse);
  const Upsampler& operator[](int axis) const { return components_[axis]; }

  /// Sets `fine` to the upsampled velocity on `region`, plus `addend` if it is given.
  void write(const Region& region, FaceField& fine, const FaceField* addend = nullptr) const;

 private:
  std::array<Upsampler, 3> components_;
};

/// Returns `coarse` on the whole of the grid `fine`.
FaceField upsampled(const FaceField& coarse, const Grid& fine, int factor);

}  // namespace billow
