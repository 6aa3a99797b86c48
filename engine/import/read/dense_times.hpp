#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "import/choose/selection.hpp"

// Time in dense arrays. A run may be saved in sets, which are files with some frames each. `header`
// is that of a track in one of them, and `letters` are the track's axes.
namespace billow {

/// A frame along the time axis of one of the files.
struct SetFrame {
  int file = 0;
  int frame = 0;
};

/// Numbered files with a time axis each are the sets of one run if their times go on from one to
/// the next. Otherwise they may as well be unlike runs, and this throws `InputError`.
std::vector<SetFrame> list_set_frames(const Selection& selection, const std::string& letters);

/// A set of one frame has no time axis, and so a letter fewer.
std::string letters_in_set(const Track& track, const GridHeader& header, std::string letters);
int frames_in_set(const Track& track, const GridHeader& header, const std::string& letters);
/// Returns the long axes other than time, which must be alike in all files.
std::vector<std::int64_t> lengths_of_a_frame(const Track& track, const GridHeader& header,
                                             const std::string& letters);

/// Single floats round a late time so coarsely that even steps would seem to vary. This undoes
/// that.
void even_out_rounding(std::vector<double>& times);

}  // namespace billow
