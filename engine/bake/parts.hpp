#pragma once

#include <filesystem>

#include "bake/bake_options.hpp"
#include "pipeline/shot.hpp"

// A bake whose frames stand by themselves can be made in parts, by as many processes. Each bakes
// into a hidden subfolder of its own, so they share no file.

namespace billow {

/// Returns the frames of one of `parts` about equal parts. It may be empty.
FrameRange frames_of_part(const Shot& shot, const BakeOptions& options, int part, int parts);

/// Bakes that part, or what an earlier try has left of it.
void bake_part(const Shot& shot, BakeOptions options, int part, int parts);

/// Moves all that the parts have finished into the bake's folder, where resuming then completes it.
/// With `overwrite` it first deletes the bake that is there, unless no part has anything. Throws
/// `InputError` before it changes anything if the folder or a part is of another bake.
void gather_parts(const Shot& shot, BakeOptions options);

/// Deletes the parts of an earlier try.
void forget_parts(const std::filesystem::path& folder);

}  // namespace billow
