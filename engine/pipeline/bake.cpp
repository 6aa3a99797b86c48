#include "pipeline/bake.hpp"

#include <fmt/core.h>

#include <future>

#include "core/error.hpp"
#include "core/stopwatch.hpp"
#include "pipeline/bake_folder.hpp"

namespace billow {

void check_bake(const Preset& preset, const BakeOptions& options) {
  if (options.first_frame < 1 || options.first_frame > preset.frames) {
    throw InputError(fmt::format("the first frame must be from 1 to {}, not {}", preset.frames,
                                 options.first_frame));
  }
  check_runnable(preset, options.exports.needs_source(preset),
                 options.exports.bytes_needed(preset));
  if (!options.overwrite) BakeFolder::require_unused(options.folder);
}

int bake(const Preset& preset, const BakeOptions& options,
         FunctionRef<void(const FrameStats&)> progress) {
  check_bake(preset, options);
  BakeFolder folder(options.folder, preset, options.exports);

  std::array<FrameExport, 2> exports;
  std::future<void> writing;  // Declared last, so that unwinding waits for it first.
  const auto finish_writing = [&] {
    if (writing.valid()) writing.get();
  };
  int frames = 0;
  try {
    run_with(options.execution, [&] {
      Pipeline pipeline(preset, options.exports.needs_source(preset));
      while (frames < preset.frames) {
        const FrameStats& stats = pipeline.advance();
        if (stats.frame < options.first_frame) {
          ++frames;
          progress(stats);
          continue;
        }
        const Stopwatch capturing;
        FrameExport& copy = exports[frames % 2];
        copy.capture(pipeline, options.exports);
        const double capture_ms = capturing.elapsed_ms();
        finish_writing();
        writing = std::async(std::launch::async, [&folder, &copy, stats, capture_ms] {
          const Stopwatch stopwatch;
          copy.write(folder.path());
          folder.record(stats, capture_ms + stopwatch.elapsed_ms());
        });
        ++frames;
        progress(stats);
      }
    });
  } catch (const Cancelled&) {
    finish_writing();
    return frames;
  }
  finish_writing();
  return frames;
}

}  // namespace billow
