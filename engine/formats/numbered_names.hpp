#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/frame_number.hpp"

namespace billow {

/// What a file's name says about its place in a sequence.
struct NumberedName {
  std::string pattern;  ///< It is the name with # for the frame's number.
  FrameNumber number = 1;
  int digits = 0;  ///< The name has this many before any point.
};

/// Finds the frame number in each of `names`, which are the paths of the files within one folder.
/// Which number counts the frames, and whether a dash is its sign or a dot its point, only shows
/// beside the other names.
std::vector<NumberedName> find_frame_numbers(std::span<const std::string> names);

/// Returns the step in which ascending `numbers` go. In a long row, the first and the last may be
/// out of step.
double step_of(std::span<const FrameNumber> numbers);
bool are_evenly_spaced(std::span<const FrameNumber> numbers);

}  // namespace billow
