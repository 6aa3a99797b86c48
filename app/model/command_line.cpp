#include "model/command_line.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "pipeline/smoke/smoke_shot.hpp"
#include "preset/changes.hpp"

namespace billow {

Preset as_shown(const Document& document) {
  Preset preset = document.preset();
  const auto smoke = document.shot()->smoke();
  if (smoke && smoke->has_look()) preset.picture.look_in_scene = true;
  return preset;
}

std::string command_line(const Document& document, const Preset& preset,
                         const BakeOptions& options) {
  const SharedShot shot = document.shot()->with(preset);
  std::vector<std::string> words{"billow", "bake", document.origin(), "--out",
                                 options.folder.string()};
  for (const std::string& setting : settings_between(document.saved(), preset))
    words.insert(words.end(), {"--set", setting});
  // Another target.path would be run to its end.
  if (shot->files().frames(preset))
    words.insert(words.end(), {"--frames", std::to_string(preset.frames)});
  if (options.first_frame > 1)
    words.insert(words.end(), {"--first", padded(shot->number_of(options.first_frame), 1)});
  const ExportOptions& exports = options.exports;
  if (exports.format_names() != ExportOptions{}.formats)
    words.insert(words.end(),
                 {"--export", fmt::format("{}", fmt::join(exports.format_names(), ","))});
  if (exports.has_fields())
    words.insert(words.end(),
                 {"--fields", fmt::format("{}", fmt::join(exports.field_names(*shot), ","))});
  if (options.resume) words.emplace_back("--resume");
  if (options.overwrite) words.emplace_back("--overwrite");
  return shell_line(words);
}

}  // namespace billow
