#include <stdexcept>

#include "cli/commands.hpp"
#include "preset/preset_file.hpp"

#if BILLOW_WINDOW
#include "gui/workbench.hpp"
#endif

namespace billow {

void open_window(const std::string& preset) {
  const std::string name = preset.empty() ? shipped_presets().front() : preset;
#if BILLOW_WINDOW
  Document document = Document::open(name);
  Worker::check(document.preset());  // Bad input is reported as such even with no display.
  for (Workbench workbench(std::move(document)); workbench.step();) {
  }
#else
  load_preset(name);
  throw std::runtime_error("this build has no window; use \"billow bake PRESET --out DIR\"");
#endif
}

}  // namespace billow
