#pragma once

#include <optional>
#include <vector>

#include "import/frame_reader.hpp"

namespace billow {

/// A few pairs of neighbouring frames, from which to tell what the headers do not.
class Evidence {
 public:
  explicit Evidence(const FrameReader& reader);

  /// The divergence in the smoke over the size of its terms: near 0 if the velocity is read
  /// rightly, and near 1 otherwise. `reversed` takes the components in the opposite order.
  double divergence(bool on_faces, bool reversed) const;
  /// Whether the velocity is mostly zero where there is no smoke.
  bool is_clipped() const;
  /// The mean velocity of the smoke, as stored.
  vec3 drift() const;

  struct Fit {
    double scale = 0;
    double misfit = 1;  ///< As a share of the misfit with no motion.
  };
  /// The velocity scale that best carries each first frame's density to the second's, by the first
  /// frame's velocity if `leading` and otherwise by the second's.
  Fit fit_motion(bool on_faces, bool leading) const;

 private:
  struct Pair {
    StoredFrame first;
    StoredFrame second;
    std::vector<ivec3> cells;     ///< A sample of those with smoke, away from the sides.
    std::vector<ivec3> changing;  ///< The same of those whose density changes markedly.
  };

  std::vector<Pair> pairs_;
};

}  // namespace billow
