#pragma once

#include "import/choose/selection.hpp"

namespace billow {

/// Fills in the channels of `selection` and the grids that it leaves out. `choice` is the value of
/// `files.channels`. Throws `InputError` if that names a grid which cannot be carried.
void choose_channels(const std::vector<Track>& tracks, const std::string& choice,
                     Selection& selection);

}  // namespace billow
