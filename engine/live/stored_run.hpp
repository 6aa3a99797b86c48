#pragma once

#include "pipeline/shot.hpp"

namespace billow {

/// A finished result in files: a bake, or the work of another tool.
struct StoredRun {
  SharedShot shot;              ///< It replays the files, with a bake's source beside them.
  std::optional<Preset> baked;  ///< A bake was made with this.
  std::string note;             ///< It says why a bake's source cannot be shown, if that is so.
};

/// Throws `InputError`.
StoredRun open_stored_run(const std::string& path);

}  // namespace billow
