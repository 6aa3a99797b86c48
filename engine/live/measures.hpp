#pragma once

#include "analysis/comparison.hpp"
#include "live/frame.hpp"

// Figures of stored frames that take too long to be had of every run.

namespace billow {

enum class Measure : std::uint8_t { none, flicker, likeness };

/// The part of a frame that a pane shows.
enum class PanePart : std::uint8_t { target, source, result };

struct Measures {
  Measure latest = Measure::none;  ///< This one has been taken, even if it gave no value.
  std::optional<float> flicker;
  std::optional<float> source_flicker;
  std::optional<float> distance;  ///< It is that from the result's look to the source's.

  bool has(Measure measure) const {
    return measure == latest || (measure == Measure::flicker ? flicker : distance).has_value();
  }
};

/// `earlier` is the frame before, or null.
SmokeSample sample_of(const Frame& frame, const Frame* earlier, PanePart part);

/// Returns `known` with that measure of `frame` added.
Measures with_measure(Measures known, Measure measure, const Frame& frame, const Frame* earlier);

}  // namespace billow
