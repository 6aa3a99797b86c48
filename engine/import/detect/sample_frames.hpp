#pragma once

#include <optional>
#include <vector>

#include "import/options.hpp"
#include "import/read/frame_reader.hpp"

namespace billow {

/// One reading is taken over another if it leaves less than this share of its error.
inline constexpr double clearly_less = 0.7;

/// A few pairs of consecutive frames, from which to infer what the headers do not say. Its
/// `Staggering` and `Timing` arguments are hypotheses to test, and must not be `automatic`.
class SampleFrames {
 public:
  explicit SampleFrames(const FrameReader& reader);

  /// Returns the divergence in the smoke, relative to the size of its terms. That is near 0 if the
  /// velocity is interpreted correctly, and near 1 otherwise. Along each axis it takes the
  /// component that `components` has for it.
  double divergence(Staggering staggering, ivec3 components = {0, 1, 2}) const;
  /// Whether the density is above `share` of its peak all over the box, as that of a fluid itself
  /// is.
  bool fills_the_box(float share) const;
  float peak_density() const;
  /// How far the centre of the smoke moves from the first sample to the last, in cells.
  vec3 travel() const;
  /// Whether the velocity is mostly zero where there is no smoke.
  bool is_clipped() const;
  /// The density-weighted sum of the velocity, as stored.
  vec3 drift() const;
  /// The largest component of the velocity, as stored.
  float top_speed() const;
  /// Returns the share of the smoke that lies inside obstacles.
  double share_in_obstacles() const;
  /// Gives frames that have no velocity one from how their density moves.
  void estimate_velocity();

  struct Fit {
    double scale = 0;
    double misfit = 1;  ///< The error, relative to that with no motion.
  };
  /// Finds the velocity scale that best advects each first frame's density to the second's. Leading
  /// timing uses the first frame's velocity, and trailing timing the second's.
  Fit fit_motion(Staggering staggering, Timing timing) const;
  /// Finds the scale from how the centre of mass moves, which no diffusion changes. Returns nothing
  /// unless the smoke keeps its mass.
  std::optional<double> fit_centre_of_mass(Staggering staggering) const;

 private:
  struct Pair {
    StoredFrame first;
    StoredFrame second;
    float pace = 1;               ///< It is the time between them over the mean.
    std::vector<ivec3> cells;     ///< A sample of the interior cells that hold smoke.
    std::vector<ivec3> changing;  ///< A sample of those whose density changes markedly.
  };

  std::vector<Pair> pairs_;
};

}  // namespace billow
