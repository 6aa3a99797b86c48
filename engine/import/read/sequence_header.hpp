#pragma once

#include <algorithm>
#include <array>
#include <glm/mat4x4.hpp>
#include <optional>
#include <string>
#include <vector>

#include "formats/frame_number.hpp"
#include "grid/grid.hpp"
#include "import/finding.hpp"

namespace billow {

/// Returns the mean of the gaps between `times`, or 1 if there is none. Where time runs backward,
/// as in a cache that was baked in two goes, the gap does not count.
inline double mean_gap(const std::vector<double>& times) {
  double sum = 0;
  int gaps = 0;
  for (std::size_t i = 1; i < times.size(); ++i) {
    sum += std::max(times[i] - times[i - 1], 0.0);
    gaps += times[i] >= times[i - 1] ? 1 : 0;
  }
  return sum > 0 ? sum / gaps : 1;
}

/// A unit in which some programs store velocities.
struct VelocityUnit {
  std::string name;
  double scale = 1;  ///< It turns one into cells per frame,
  double fps = 24;   ///< if the frames are at this rate.
};

/// What the headers of a sequence say. They may leave the optional parts open.
struct SequenceHeader {
  std::string format;
  Grid grid;
  ivec3 origin{0};  ///< The files' index of the domain's first cell.
  std::vector<FrameNumber> numbers;
  /// Its frames come one by one while a run goes on, so only the first can be looked at before.
  bool is_live = false;
  std::vector<double> times;       ///< With none, the numbers are the times.
  bool times_are_seconds = false;  ///< Otherwise they are a solver's, and say nothing of playback.
  std::string axes;                ///< Of a dense density.
  bool axes_are_certain = true;
  std::vector<std::string> other_axes;  ///< If they are not certain, these are possible too.
  /// The centres of the cells along x, y and z. They may be missing, uneven or falling.
  std::array<std::vector<double>, 3> coordinates;
  glm::bvec3 is_flipped{false};  ///< The arrays run backward along these axes.
  bool keeps_its_cells = false;  ///< Its solver took them for cubes, whatever their size.
  bool has_holes = false;        ///< Some cells have no numbers, and those are solid.
  std::optional<bool> z_up;
  bool is_usually_z_up = false;  ///< The files do not say, but their maker's convention is known.
  std::optional<bool> on_faces;
  std::optional<bool> leading;
  bool is_clipped = false;  ///< The velocity is known to be stored only near the smoke.
  /// From stored velocity to cells per frame, for the mean time between two: what is usual for the
  /// format, and what the files say.
  double usual_scale = 1;
  std::optional<double> scale;
  Reason scale_reason;
  bool states_its_units = false;  ///< The usual scale comes from the files' own lengths and times.
  std::vector<VelocityUnit> other_units;
  /// They map a position in the domain's cells. There is none, one for all frames, or one for each.
  std::vector<glm::dmat4> to_world;
  double usual_fps = 24;  ///< Goes with the usual scale.
  std::optional<double> fps;
  Reason fps_reason;
  std::vector<std::string> notes;  ///< The user should hear these.

  int frames() const { return static_cast<int>(numbers.size()); }
  /// Returns the time from the frame before to the frame `index`, over the mean. Past either end,
  /// the nearest step repeats.
  double pace_until(int index) const { return pace_until(index, mean_gap(clock())); }
  /// The same with the mean given, which takes a pass over all frames to find.
  double pace_until(int index, double mean) const {
    if (frames() < 2) return 1;
    index = std::clamp(index, 1, frames() - 1);
    const double gap = clock()[index] - clock()[index - 1];
    return gap >= 0 ? gap / mean : 1;
  }
  const std::vector<double>& clock() const { return times.empty() ? numbers : times; }
};

}  // namespace billow
