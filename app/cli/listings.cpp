#include <fmt/format.h>

#include "cli/commands.hpp"
#include "figure/figure_options.hpp"
#include "grid/size.hpp"
#include "preset/preset_file.hpp"
#include "preset/reference.hpp"

namespace billow {

void list_presets() {
  for (const std::string& name : shipped_presets()) {
    const Preset preset = load_preset(name);
    fmt::print("{:<16} {:<12} {}\n", name, describe(preset.result_grid()), preset.description);
  }
}

void list_parameters() { fmt::print("{}{}", parameter_reference(), figure_reference()); }

}  // namespace billow
