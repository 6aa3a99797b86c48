#include "preset/texture.hpp"

#include "cli/commands.hpp"

namespace billow {

void run_texture(const TextureArguments& arguments) {
  const Preset preset =
      texture_preset(arguments.path, arguments.exemplar, settings_of(arguments.run));
  bake_with_progress(*open_and_report(preset), arguments.run);
}

}  // namespace billow
