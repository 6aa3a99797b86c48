#pragma once

#include <string>
#include <vector>

#include "bake/bake_options.hpp"

namespace billow {

/// What a user should hear before a bake begins.
struct BakeNotes {
  int deleted_frames = 0;
  std::vector<std::string> sentences;  ///< They have no full stops.
  std::vector<int> due_frames;         ///< It writes these, counted from 1.
};

/// The most memory that a bake takes, with the program's own.
double bytes_for_bake(const Preset& preset, const ExportOptions& exports);

/// Throws the `InputError` that `bake` would begin with. Only a resumed bake has every imported
/// frame read for this. It leaves nothing written. The preset's files must be open.
BakeNotes check_bake(const Preset& preset, const BakeOptions& options);

/// These are the two halves of that. The second is for a caller that has claimed the folder.
std::vector<std::string> check_bake_settings(const Preset& preset, const BakeOptions& options);
void check_bake_folder(const Preset& preset, const BakeOptions& options);

/// Says what the bake writes, deletes or leaves outdated in its folder.
BakeNotes notes_on_folder(const Preset& preset, const BakeOptions& options);

}  // namespace billow
