#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bake/export_options.hpp"
#include "import/options.hpp"
#include "pipeline/open_files.hpp"
#include "preset/preset.hpp"

namespace billow {

/// What a user says to have finished frames drawn, or played at another speed.
struct ReplayRequest {
  ImportOptions frames;
  std::vector<std::string> settings;  ///< These are KEY=VALUE, and may have `replay.speed`.
  /// If it is known what will be written, a velocity that nothing needs is not read.
  std::optional<ExportOptions> exports;
};

/// Returns the preset that fulfils `request`, and leaves in `files` what it had to open for that.
/// The frames of a bake keep its light, camera, look, obstacles and formats, and the keyframes of
/// those are retimed with them. What they cannot keep is added to `notes`. Throws `InputError`.
Preset replay_preset(const ReplayRequest& request, OpenFiles& files,
                     std::vector<std::string>& notes);

/// Returns the preset of the bake whose frames these are, if they are a bake's.
std::optional<Preset> preset_beside(const Sequence& frames);

}  // namespace billow
