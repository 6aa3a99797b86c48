#pragma once

#include <filesystem>
#include <string>

#include "bake/export_options.hpp"

// Whether the bake in a folder is the one that a preset would make, and so can be resumed.

namespace billow {

/// Whether `folder` holds a bake at all, however little of it is finished.
bool holds_a_bake(const std::filesystem::path& folder, const Shot& shot);

/// Throws `InputError` if that bake has other keys, inputs or fields. Only its length may be less.
void require_same_bake(const std::filesystem::path& folder, const Shot& shot,
                       const ExportOptions& exports);

/// Whether the pictures of that bake differ from those that it would get now.
bool has_other_pictures(const std::filesystem::path& folder, const Shot& shot);

/// Returns the text of inputs.json, which has checksums of all that the run reads. It is empty if
/// the run reads no files.
std::string format_inputs(const Shot& shot);
/// Names an input that holds something else than the folder's inputs.json says, or returns "".
std::string changed_input(const std::filesystem::path& folder, const Shot& shot);

/// Release 0.1 took single steps on an imported target, from a source with no head start, and
/// carried no channels. Where the bake in `folder` did so and `shot` leaves the choice automatic,
/// this returns a shot that makes the same choice.
SharedShot with_first_choices(const std::filesystem::path& folder, const Shot& shot);

}  // namespace billow
