// Prints the figures of docs/look.md: a look on a plume and on a disc in a vortex, over 150 frames,
// and the time of a preview and of a megapixel. Arguments are KEY=VALUE settings for `plume-2d`.

#include <fmt/format.h>

#include "core/stopwatch.hpp"
#include "formats/pictures/png.hpp"
#include "pipeline/shot.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "preset/preset_file.hpp"
#include "support/look_metrics.hpp"
#include "support/look_quality.hpp"

namespace billow {
namespace {

void print_row(std::vector<std::string> settings, const std::string& change, glm::ivec2 size,
               int frames, float radius) {
  if (!change.empty()) settings.push_back(change);

  const SharedShot shot = open_shot(load_preset("plume-2d", settings));
  Appearance appearance(shot->files().look, shot->preset().appearance, picture_grid(size), size.y,
                        1);
  const Stopwatch stopwatch;
  const LookMetrics figures = measure_in_vortex(appearance, frames, radius);
  fmt::print("| {}×{} | {} | {} | {:.0f} % | {:.4f} | {:.0f} |\n", size.x, size.y, frames, change,
             100 * figures.gradient_kept, figures.warp_error, stopwatch.elapsed_ms() / frames);
  if (const char* folder = std::getenv("BILLOW_PICTURES")) {
    write_png(std::filesystem::path(folder) / fmt::format("look-{}-{}.png", size.x, change),
              figures.last, Alpha::straight);
  }
}

}  // namespace
}  // namespace billow

int main(int argc, char** argv) try {
  std::vector<std::string> settings{"look.exemplar=builtin:fire", "frames=150"};
  settings.insert(settings.end(), argv + 1, argv + argc);
  const billow::LookQuality plume = billow::measure_look(billow::load_preset("plume-2d", settings));
  fmt::print(
      "On the plume, the emitter keeps {:.0f} % of its contrast, the smoke has {:.0f} % of the "
      "exemplar's detail, and its brightness swings by {:.0f} %.\n\n",
      100 * plume.contrast_kept, 100 * plume.detail_kept, 100 * plume.swing);
  static_cast<void>(std::fflush(stdout));
  fmt::print(
      "| Pixels | Frames | Change | Gradient energy kept | Warp error | ms a frame "
      "|\n|---|---|---|---|---|---|\n");
  billow::run_with({2}, [&] {
    for (const char* change : {"", "look.uniform=false", "look.coherence=0"})
      billow::print_row(settings, change, {192, 256}, 150, 0.45F);
    billow::print_row(settings, "", {1000, 1000}, 3, 1);
  });
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
  return 1;
}
