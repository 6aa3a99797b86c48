#pragma once

#include <vector>

#include "core/function_ref.hpp"
#include "core/keyframes.hpp"
#include "grid/box.hpp"

namespace billow {

inline constexpr float frames_per_second = 24;

/// Tells a flow which number the run's files have at each of its own frames, since keyframes go by
/// those numbers.
struct FrameClock {
  /// These are the numbers of the run's frames. With none they count from 1.
  std::vector<double> numbers;
  int start = 0;  ///< The flow has made this many frames when the run begins,
  int rate = 1;   ///< and makes this many in each frame of the run.

  /// Returns the frame of the run, counted from 1, after so many of the flow's own.
  double run_frame_at(double frames) const { return (frames - start) / rate; }
  double number_at(double frames) const;
  /// Integrates `rate_of` a value with keyframes over the seconds of the flow's first `frames`.
  vec3 integral(const Keyframes& keyframes, double frames, FunctionRef<vec3(vec3)> rate_of) const;
  /// Counts the cycles in that time of a period with keyframes. A period of 0 stands still.
  double cycles(const Keyframes& period, double frames) const;

  bool operator==(const FrameClock&) const = default;
};

}  // namespace billow
