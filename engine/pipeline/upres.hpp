#pragma once

#include <string>
#include <vector>

#include "pipeline/styles.hpp"

namespace billow {

/// What a user says to have a simulation of their own up-resed. Billow chooses all the rest.
struct UpresRequest {
  std::string path;
  int factor = 4;
  /// It is what `load_style` takes.
  std::string style;
  /// These KEY=VALUE settings override every choice.
  std::vector<std::string> settings;
  /// If they have a path, these stand in for `path` and for the style's source.
  ImportOptions target;
  ImportOptions source;
  int motion = 0;  ///< It is `motion_upres`.
};

/// Returns the preset that fulfils `request`, and leaves in `files` what it had to open for that.
/// Throws `InputError`.
Preset upres_preset(const UpresRequest& request, OpenFiles& files);

/// Gives `preset` the method, the source and the opacity of what `load_style` takes, and opens that
/// source in `files`. Throws `InputError`.
void take_style(const std::string& name, Preset& preset, OpenFiles& files);

/// Gives `preset`, whose target is in `files`, the choices of a request with only a path and
/// its factor. A source from files stays, if it has the target's dimension.
void take_upres_defaults(Preset& preset, OpenFiles& files);

}  // namespace billow
