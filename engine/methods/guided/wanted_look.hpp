#pragma once

#include <optional>

#include "methods/guided/look.hpp"
#include "methods/guided/options.hpp"
#include "methods/patches/lattice.hpp"
#include "methods/smoke_setup.hpp"

namespace billow {

/// What the smoke should look like in one frame.
struct WantedLook {
  ByRelief<float> relief{};    ///< These are means, as `ReliefMap` has them,
  ByRelief<Field> deviations;  ///< and so are these.
  float veil = 0;
  float sharpness = 0;  ///< It is the `guided.sharpness` that gives usual smoke that veil.

  void archive(Archive& archive) {
    for (Field& of_octave : deviations) archive(of_octave);
    archive(relief, veil, sharpness);
  }
};

/// Says what the smoke should look like: as the source does where the two are matched, or as smoke
/// usually does, and then as the options change that.
class LookChooser {
 public:
  explicit LookChooser(const SmokeSetup& run);

  /// Returns the look for a run whose `guided.example` is 0.
  WantedLook usual() const;
  WantedLook wanted(const FlowFrame& source, const PatchLattice& matches);

 private:
  Look look_of(const FlowFrame& source) const;

  Grid blocks_;
  GuidedOptions options_;
  float strength_;
  bool is_still_;
  std::optional<LookMeter> meter_;
  std::optional<Look> source_;
};

}  // namespace billow
