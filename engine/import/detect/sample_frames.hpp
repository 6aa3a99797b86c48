#pragma once

#include <cstdint>
#include <vector>

#include "import/options.hpp"
#include "import/read/frame_reader.hpp"

namespace billow {

enum class ComponentOrder : std::uint8_t { as_stored, reversed };

/// A few pairs of consecutive frames, from which to infer what the headers do not say. Its
/// `Staggering` and `Timing` arguments are hypotheses to test, and must not be `automatic`.
class SampleFrames {
 public:
  explicit SampleFrames(const FrameReader& reader);

  /// Returns the divergence in the smoke, relative to the size of its terms. That is near 0 if the
  /// velocity is interpreted correctly, and near 1 otherwise.
  double divergence(Staggering staggering, ComponentOrder order) const;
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
