#include <stdexcept>

#include "cli/commands.hpp"
#include "preset/preset_file.hpp"

#if BILLOW_WINDOW
#include "gui/workbench.hpp"
#endif

namespace billow {

void open_window(const std::string& preset) {
  const std::string name = preset.empty() ? shipped_presets().front() : preset;
  [[maybe_unused]] const Preset loaded = load_preset(name);
#if BILLOW_WINDOW
  run_workbench(name, loaded);
#else
  throw std::runtime_error("this build has no window; use \"billow bake PRESET --out DIR\"");
#endif
}

}  // namespace billow
