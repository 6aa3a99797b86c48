#include "preset/texture.hpp"

#include "cli/commands.hpp"

namespace billow {

void run_texture(const TextureArguments& arguments) {
  Preset preset = texture_preset(arguments.path, arguments.exemplar, settings_of(arguments.run));
  open_and_report(preset);
  bake_with_progress(preset, arguments.run);
}

}  // namespace billow
