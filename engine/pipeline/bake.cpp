#include "pipeline/bake.hpp"

#include <future>

#include "core/error.hpp"
#include "core/stopwatch.hpp"
#include "pipeline/bake_folder.hpp"

namespace billow {

int bake(const Preset& preset, const BakeOptions& options,
         FunctionRef<void(const FrameStats&)> progress) {
  const bool with_source = options.exports.needs_source(preset);
  check_runnable(preset, with_source, options.exports.bytes_needed(preset));
  BakeFolder folder(options.folder, preset, options.exports, options.overwrite);

  std::array<FrameExport, 2> exports;
  std::future<void> writing;  // Declared last, so that unwinding waits for it first.
  const auto finish_writing = [&] {
    if (writing.valid()) writing.get();
  };
  int frames = 0;
  try {
    run_with(options.execution, [&] {
      Pipeline pipeline(preset, with_source);
      while (frames < preset.frames) {
        const FrameStats& stats = pipeline.advance();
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
