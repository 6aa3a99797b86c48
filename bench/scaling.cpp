// Prints how well the frames of a bake would spread over 32 threads, with their reading and
// writing.
//   billow_scaling PRESET|CACHE [KEY=VALUE]...
// A preset is drawn into pictures, and a cache is made into volumes as by `billow upres`.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <tuple>

#include "bake/bake.hpp"
#include "core/loop_meter.hpp"
#include "formats/files.hpp"
#include "pipeline/upres.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

constexpr int many_threads = 32;

LoopMeter::Times operator-(const LoopMeter::Times& a, const LoopMeter::Times& b) {
  return {a.whole_ms - b.whole_ms, a.serial_ms - b.serial_ms, a.spread_ms - b.spread_ms};
}

void print_row(const std::string& name, const std::vector<std::string>& settings) {
  const TemporaryFolder folder;
  BakeOptions options{.folder = folder / "out", .checkpoint_seconds = 1e9};
  OpenFiles files;
  const bool is_cache = std::filesystem::is_directory(name);
  const Preset preset = is_cache ? upres_preset({.path = name, .settings = settings}, files)
                                 : load_preset(name, settings);
  if (is_cache) options.exports.set_formats({"vdb"});
  const SharedShot shot = open_shot(preset, files);

  // As in the other benchmarks, only the last third counts, when the smoke has developed.
  const int skipped = shot->frames() * 2 / 3;
  const LoopMeter meter(many_threads);
  LoopMeter::Times own_before;
  LoopMeter::Times background_before;
  bake(*shot, options, [&](const FrameStats& stats) {
    if (stats.frame == skipped)
      std::tie(own_before, background_before) = std::pair(meter.own(), meter.background());
  });
  const LoopMeter::Times own = meter.own() - own_before;
  const LoopMeter::Times background = meter.background() - background_before;
  const double whole_ms = own.whole_ms + background.whole_ms;
  const double spread_ms = std::max({own.spread_ms, background.spread_ms, whole_ms / many_threads});
  fmt::print("| {} {} | {} | {:.1f} | {:.1f} % | {:.1f} % | {:.1f} |\n",
             std::filesystem::path(name).filename().string(), fmt::join(settings, " "),
             shot->description(), whole_ms / (shot->frames() - skipped),
             100 * own.serial_ms / whole_ms, 100 * background.serial_ms / whole_ms,
             whole_ms / spread_ms);
}

}  // namespace
}  // namespace billow

int main(int argc, char** argv) try {
  billow::print_row(argc > 1 ? argv[1] : "plume-3d", {argv + std::min(argc, 2), argv + argc});
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
  return 1;
}
