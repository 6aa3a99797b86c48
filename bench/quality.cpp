// Prints how the transfer's settings change its quality, on the presets named or on both plumes.
#include <fmt/format.h>

#include "pipeline/smoke/smoke_pipeline.hpp"
#include "preset/preset_file.hpp"
#include "support/quality.hpp"

namespace {

void print_rows(const std::string& name) {
  for (const std::string setting :
       {"", "transfer.seams=none", "transfer.seams=blend", "transfer.beta=0", "transfer.gamma=0.1",
        "transfer.gamma=1", "transfer.gamma=10", "transfer.gamma=100",
        R"(transfer={"search_rows":0,"seam_stride":1})"}) {
    billow::Preset preset = billow::load_preset(name);
    if (!setting.empty()) billow::apply_setting(preset, setting);
    const billow::Quality q = billow::measure_quality(preset);
    fmt::print("| `{}` | {} | {:.2f} | {:.2f} | {:.3f} | {:.2f} | {:.3f} | {:.2f} |\n", name,
               setting.empty() ? "" : "`" + setting + "`", q.amplitude, q.seam, q.divergence,
               q.flicker, q.shape, q.mass);
    static_cast<void>(std::fflush(stdout));
  }
}

}  // namespace

int main(int argc, char** argv) try {
  std::vector<std::string> names(argv + 1, argv + argc);
  if (names.empty()) names = {"plume-2d", "plume-3d"};
  fmt::print("| Preset | Change | amplitude | seam | divergence | flicker | shape | mass |\n");
  fmt::print("|---|---|---|---|---|---|---|---|\n");
  for (const std::string& name : names) print_rows(name);
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
  return 1;
}
