#include <stdexcept>

#include "cli/commands.hpp"
#include "preset/preset_file.hpp"

#if BILLOW_WINDOW
#include "gui/dialogs/dialogs.hpp"
#include "gui/workbench.hpp"
#include "model/gallery.hpp"
#include "pipeline/preset_paths.hpp"
#endif

namespace billow {

void open_window(const std::string& preset) {
  std::string name = preset.empty() ? shipped_presets().front() : preset;
#if BILLOW_WINDOW
  if (preset.empty() && Window::has_display() && Settings::is_first_visit())
    name = welcome_preset();
  const Preset saved = load_preset(name);
  // Without a display nobody can be asked, and a missing file is bad input like any other.
  const bool asks = !missing_paths(saved).empty() && Window::has_display();
  Document document = Document::open(asks ? shipped_presets().front() : name);
  Worker::check(*document.shot());
  Workbench workbench(std::move(document));
  if (asks) ask_for_missing_files(workbench.workspace(), name, saved);
  while (workbench.step()) {
  }
#else
  load_preset(name);
  throw std::runtime_error("this build has no window; use \"billow bake PRESET --out DIR\"");
#endif
}

}  // namespace billow
