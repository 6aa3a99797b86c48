// Prints the table of methods in docs/performance.md. Arguments name the cases, as PRESET,
// PRESET:METHOD or PRESET:KEY=VALUE. If BILLOW_PICTURES names a folder, each case's last frame is
// saved there.
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bake/export_options.hpp"
#include "formats/pictures/png.hpp"
#include "grid/size.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "preset/parameters.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

constexpr int threads = 2;

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

void print_row(const std::string& name) {
  const std::size_t colon = name.find(':');
  Preset preset = load_preset(name.substr(0, colon));
  if (colon != std::string::npos)
    apply_setting(preset,
                  (name.find('=') == std::string::npos ? "method=" : "") + name.substr(colon + 1));
  preset.picture.layout = preset.needs_source() ? Layout::side_by_side : Layout::result;

  SmokePipeline pipeline(preset);
  const int skipped = preset.frames * 2 / 3;
  for (int frame = 0; frame < skipped; ++frame) pipeline.advance();
  const double memory_before = peak_megabytes();
  const double share = 1.0 / (preset.frames - skipped);
  FrameStats mean;
  double active_cells = 0;
  for (int frame = skipped; frame < preset.frames; ++frame) {
    const FrameStats& stats = pipeline.advance();
    mean.target_ms += share * stats.target_ms;
    mean.source_ms += share * stats.source_ms;
    mean.synthesis_ms += share * stats.synthesis_ms;
    active_cells += share * static_cast<double>(stats.report.active_cells);
  }
  fmt::print(
      "| `{}` | {} | {:.0f} % | {:.1f} | {:.1f} | {:.1f} | {:.1f} | {:.0f} | {:.0f}, {:.0f} |\n",
      name, describe(preset.fine_grid()),
      100 * active_cells / static_cast<double>(preset.fine_grid().cells().volume()), mean.target_ms,
      mean.source_ms, mean.synthesis_ms, mean.target_ms + mean.source_ms + mean.synthesis_ms,
      1e6 * mean.synthesis_ms / active_cells, memory_before, peak_megabytes());
  if (const char* folder = std::getenv("BILLOW_PICTURES")) {
    write_png(std::filesystem::path(folder) / (name + ".png"),
              pipeline.picture().shown(preset.render.background, Alpha::opaque), Alpha::opaque);
  }
}

/// Each case gets a process of its own, so that its peak memory is its own.
bool measure(const std::string& name) {
  static_cast<void>(std::fflush(stdout));
  if (fork() == 0) {
    int code = 0;
    try {
      run_with({threads}, [&] { print_row(name); });
    } catch (const std::exception& error) {
      static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
      code = 1;
    }
    static_cast<void>(std::fflush(stdout));
    // exit() would wait forever for the threads of OpenVDB's logger, which a fork does not copy.
    std::_Exit(code);
  }
  int status = 1;
  wait(&status);
  return status == 0;
}

}  // namespace
}  // namespace billow

int main(int argc, char** argv) {
  std::vector<std::string> names(argv + 1, argv + argc);
  if (names.empty()) {
    names = {"plume-2d", "plume-2d:guided"};
    for (const std::string change :
         {":none", ":wavelet", ":direct", ":transfer.seams=blend", ":guided", ""})
      names.push_back("plume-3d" + change);
  }
  std::puts(
      "| Case | Result | Active | Target, ms | Source, ms | Synthesis, ms | All, ms | ns an active "
      "cell | Peak MB at ⅔, at the end |");
  std::puts("|---|---|---|---|---|---|---|---|---|");
  return std::all_of(names.begin(), names.end(), billow::measure) ? 0 : 1;
}
