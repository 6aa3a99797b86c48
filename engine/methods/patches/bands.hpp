#pragma once

#include <optional>

#include "grid/upsample.hpp"
#include "methods/patches/mask.hpp"
#include "methods/patches/options.hpp"
#include "solver/flow.hpp"

namespace billow {

/// One frame of the source, split as in §3: the low band is what survives a trip to the coarse grid
/// and back, and the high band, the turbulence to be transferred, is the rest.
/// With a `detail_scale` above 1 the high band also takes in the finer part of the low one.
class SourceBands {
 public:
  SourceBands(const Grid& fine, int factor);

  /// The high band is multiplied by the strength. `target_speed` is the `speed_in_smoke` that the
  /// source is scaled to, if the options ask for that.
  void update(const FlowFrame& source, const TransferOptions& options, double target_speed = 0);

  /// The factor on the source's velocity.
  float scale() const { return scale_; }

  const FaceField& coarse() const { return coarse_; }  ///< u_s, in coarse cells per frame.
  const FaceField& low() const { return low_; }        ///< U_sl.
  const FaceField& high() const { return high_; }      ///< U_sh.
  const DensityMask& mask() const { return mask_; }    ///< d_s and D_s.

  /// The mean squared speed of the low band inside the mask.
  float mean_square_speed() const { return mean_square_speed_; }
  /// The same of the high band, which is only measured for a `liveliness` above 0.
  float mean_square_detail() const { return mean_square_detail_; }

 private:
  float mean_square_in_mask(const FaceField& band) const;

  int factor_;
  Region samples_;
  Field coarse_density_;
  FaceField coarse_;
  VelocityUpsampler upsampler_;
  std::optional<VelocityUpsampler> broader_;
  FaceField low_;
  FaceField high_;
  DensityMask mask_;
  float scale_ = 1;
  float mean_square_speed_ = 0;
  float mean_square_detail_ = 0;
};

/// The RMS speed where `density` exceeds `threshold`; 0 if it does nowhere.
double speed_in_smoke(const Field& density, const FaceField& velocity, float threshold);

}  // namespace billow
