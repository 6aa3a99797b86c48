#pragma once

#include <array>
#include <optional>
#include <string>

#include "analysis/likeness.hpp"
#include "analysis/spectrum.hpp"
#include "formats/frame_number.hpp"

// What `billow compare` measures. docs/compare.md defines the figures.

namespace billow {

class Sequence;

/// One frame of any smoke.
struct SmokeSample {
  Field density;
  std::optional<FaceField> velocity;          ///< It may be on a coarser grid.
  std::optional<FaceField> earlier_velocity;  ///< This is that of the frame before.
};

struct SmokeFigures {
  Description look;
  std::optional<double> flicker;
  Spectrum density_spectrum;
  Spectrum velocity_spectrum;
  std::vector<FrameNumber> frames;  ///< The figures of a sequence are means over these.
};

/// How near smoke is to a truth.
struct Agreement {
  double shape = 0;
  double mass = 0;
  double error = 0;
};

struct Comparison {
  std::array<SmokeFigures, 2> sides;  ///< The second is the example, or the truth.
  std::optional<Agreement> agreement;
  std::vector<std::string> notes;  ///< These say why a figure is missing. They have no full stops.

  std::optional<double> distance() const { return distance_between(sides[0].look, sides[1].look); }
  std::string to_json() const;
};

std::optional<double> flicker_in(const SmokeSample& smoke);
/// There is none if the grids have other proportions, or the truth has no smoke.
std::optional<Agreement> agreement_of(const Field& density, const Field& truth);

/// Takes the means over the `telling_frames`.
SmokeFigures measure_smoke(const Sequence& smoke);

Comparison compare_smoke(const SmokeSample& result, const SmokeSample& example);
/// Throws `InputError` if they differ in dimension, or one has no smoke in the frames that count.
Comparison compare_smoke(const Sequence& result, const Sequence& example);

}  // namespace billow
