#include "preset/texture.hpp"

#include "core/error.hpp"
#include "preset/preset_file.hpp"

namespace billow {

Preset texture_preset(const std::string& path, const std::string& exemplar,
                      const std::vector<std::string>& settings) {
  if (path.empty()) throw InputError("the path of the meshes is empty");
  Preset preset = load_preset(exemplar == "builtin:lava" ? "lava" : "foam");
  preset.description.clear();
  preset.camera = {.pitch = 25};
  if (!path.starts_with(builtin_prefix)) preset.frames = most_frames;
  set_path(preset, "surface.path", path);
  set_path(preset, "look.exemplar", exemplar);
  apply_settings(preset, settings);
  return preset;
}

}  // namespace billow
