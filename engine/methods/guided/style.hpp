#pragma once

#include "methods/guided/options.hpp"
#include "methods/guided/pyramid.hpp"
#include "methods/guided/target_measures.hpp"

namespace billow {

/// Says how turbulent the detail should be in each octave: as the source is, or as smoke usually
/// is.
class Style {
 public:
  Style(const Grid& source, int factor, const GuidedOptions& options);

  /// Returns the RMS vorticity that the detail should have, or 0 for an octave that is not
  /// measured. `source` may be null if `example` is 0; its velocity is multiplied by
  /// `source_scale`.
  ByOctave wanted(const TargetMeasures& target, const FlowFrame* source, float source_scale);

 private:
  int factor_;
  float example_;
  float tilt_;
  VelocityPyramid source_;
};

}  // namespace billow
