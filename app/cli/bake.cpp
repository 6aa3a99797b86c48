#include "pipeline/bake.hpp"

#include <fmt/core.h>

#include <csignal>

#include "cli/commands.hpp"
#include "cli/progress.hpp"
#include "core/error.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

std::atomic<bool> interrupted = false;

/// The first Ctrl-C stops the bake cleanly; a second one ends the program at once.
void stop_on_signals() {
  struct sigaction action{};
  action.sa_handler = [](int) { interrupted = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

}  // namespace

void run_bake(const BakeArguments& arguments) {
  Preset preset = load_preset(arguments.preset);
  for (const std::string& setting : arguments.settings) apply_setting(preset, setting);
  if (arguments.frames) apply_setting(preset, "frames=" + *arguments.frames);

  BakeOptions options{.folder = arguments.folder,
                      .first_frame = arguments.first,
                      .overwrite = arguments.overwrite,
                      .execution = {arguments.threads, &interrupted}};
  if (!arguments.formats.empty()) options.exports.set_formats(arguments.formats);
  if (!arguments.fields.empty()) options.exports.set_fields(arguments.fields);

  if (!arguments.fields.empty() && !options.exports.npz) {
    fmt::print(stderr, "billow: --fields has no effect without --export npz\n");
  }

  stop_on_signals();
  const Stopwatch stopwatch;
  int last = 0;
  {
    ProgressBar bar(preset.frames);
    last = bake(preset, options, [&](const FrameStats& stats) { bar.show(stats.frame); });
  }
  const int frames = std::max(last - arguments.first + 1, 0);
  if (last < preset.frames) {
    throw std::runtime_error(fmt::format("interrupted; {} of {} frames are in {}", frames,
                                         preset.frames - arguments.first + 1, arguments.folder));
  }
  fmt::print("Baked {} frame{} into {} in {}.\n", frames, frames == 1 ? "" : "s", arguments.folder,
             describe_duration(stopwatch.elapsed_ms() / 1000));
}

}  // namespace billow
