#pragma once

#include <string>
#include <vector>

#include "bake/remaining_work.hpp"

namespace billow {

/// The most memory that a bake takes, with the program's own.
double bytes_for_bake(const Shot& shot, const ExportOptions& exports);

/// Throws the `InputError` that `bake` would begin with. Only a resumed bake has every imported
/// frame read for this. It leaves nothing written.
BakeNotes check_bake(const Shot& shot, const BakeOptions& options);

/// The first half of that, which returns notes on the formats.
std::vector<std::string> check_bake_settings(const Shot& shot, const BakeOptions& options);
/// The second half, for a caller that has claimed the folder.
void check_bake_folder(const Shot& shot, const BakeOptions& options);

/// Says what the bake writes, deletes or leaves outdated in its folder, after the sentences
/// `first`.
BakeNotes notes_on_folder(const Shot& shot, const BakeOptions& options, const RemainingWork& work,
                          const std::vector<std::string>& first = {});

}  // namespace billow
