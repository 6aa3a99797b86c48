#include "bake/bake.hpp"

#include <fmt/format.h>

#include "bake/bake_folder.hpp"
#include "bake/frame_export.hpp"
#include "core/background.hpp"
#include "core/error.hpp"
#include "core/platform.hpp"
#include "core/stopwatch.hpp"
#include "formats/archive_file.hpp"
#include "preset/flow_files.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

/// The state of a pipeline, kept now and then for `--resume`. One that does not fit is ignored, and
/// the frames are computed again from the first.
class Checkpoint {
 public:
  Checkpoint(std::filesystem::path file, const Pipeline& pipeline, double seconds)
      : file_(std::move(file)), least_ms_(1000 * seconds), due_ms_(least_ms_) {
    Preset preset = pipeline.preset();
    preset.frames = 1;
    key_ = fmt::format("Billow {} checkpoint, source {}\n{}", BILLOW_VERSION,
                       pipeline.source().has_value(), format_preset(preset));
  }

  void load(Pipeline& pipeline, int latest_frame) const {
    load_archive(file_, key_, [&](Archive& archive) {
      int frame = 0;
      archive(frame);
      if (frame <= latest_frame) archive(pipeline);
    });
  }

  bool is_due() const { return since_last_.elapsed_ms() >= due_ms_; }

  void save(Pipeline& pipeline) {
    constexpr double work_per_saving = 25;  // Saving takes no more than a 25th of the time.
    since_last_.lap_ms();
    release_freed_memory();  // The copy of the state needs the room.
    int frame = pipeline.stats().frame;
    save_archive(file_, key_, [&](Archive& archive) { archive(frame, pipeline); });
    due_ms_ = least_ms_ > 0 ? std::max(least_ms_, work_per_saving * since_last_.lap_ms()) : 0;
  }

 private:
  std::filesystem::path file_;
  std::string key_;
  double least_ms_;
  double due_ms_;
  Stopwatch since_last_;
};

}  // namespace

double bytes_for_bake(const Preset& preset, const ExportOptions& exports) {
  // The allocator keeps some of the small blocks that are freed.
  constexpr double share_kept = 0.06;
  constexpr double most_kept = 3e8;
  const double bytes = bytes_needed(preset, exports.with_source(preset)) +
                       exports.bytes_needed(preset) + program_bytes;
  return bytes + std::min(share_kept * bytes, most_kept);
}

void check_bake(const Preset& preset, const BakeOptions& options) {
  if (options.first_frame < 1 || options.first_frame > preset.frames) {
    throw InputError(fmt::format("the first frame must be from 1 to {}, not {}", preset.frames,
                                 options.first_frame));
  }
  check_runnable(preset, options.exports.with_source(preset), options.exports.bytes_needed(preset));
  for (const Writer* writer : options.exports.writers()) writer->check();
  const BakeFolder folder(options.folder, preset, options.exports, options.first_frame);
  folder.require_no_input();
  if (options.resume) {
    folder.require_same_bake();
  } else if (!options.overwrite) {
    folder.require_unused();
  }
}

int bake(Preset preset, const BakeOptions& options, FunctionRef<void(const FrameStats&)> progress) {
  open_files(preset);
  if (options.resume) keep_first_choices(options.folder, preset);
  check_bake(preset, options);
  BakeFolder folder(options.folder, preset, options.exports, options.first_frame);

  std::array exports{FrameExport(preset, options.exports), FrameExport(preset, options.exports)};
  std::future<void> writing;  // Declared last, so that unwinding waits for it first.
  const auto finish_writing = [&] {
    if (writing.valid()) writing.get();
  };
  const auto start_writing = [&](Pipeline& pipeline) {
    const Stopwatch capturing;
    FrameExport& copy = exports[pipeline.stats().frame % 2];
    copy.capture(pipeline);
    const double capture_ms = capturing.elapsed_ms();
    finish_writing();
    writing = run_in_background([&, stats = pipeline.stats(), capture_ms, files = &copy] {
      const Stopwatch stopwatch;
      files->write_pictures(folder.path());
      if (!folder.has_arrays_of(stats.frame)) files->write_arrays(folder.path());
      folder.record(stats, capture_ms + stopwatch.elapsed_ms());
    });
  };

  int done = 0;
  try {
    run_with(options.execution, [&] {
      check_files(preset);
      // The folder is only touched once the method, which may refuse its files, has been made.
      Pipeline pipeline =
          options.make_pipeline
              ? options.make_pipeline(preset)
              : Pipeline(preset, options.exports.with_source(preset), options.preparing);
      done = folder.prepare(options.resume);
      if (done == preset.frames) return;
      Checkpoint checkpoint(folder.checkpoint(), pipeline, options.checkpoint_seconds);
      checkpoint.load(pipeline, std::max(done, options.first_frame - 1));
      while (done < preset.frames) {
        const FrameStats& stats = pipeline.advance();
        if (stats.frame > done && stats.frame >= options.first_frame) start_writing(pipeline);
        done = std::max(done, stats.frame);
        if (options.observe) options.observe(pipeline);
        if (done < preset.frames && !options.make_pipeline && checkpoint.is_due()) {
          finish_writing();
          checkpoint.save(pipeline);
        }
        progress(stats);
      }
    });
  } catch (const Cancelled&) {
    finish_writing();
    return done;
  }
  finish_writing();
  folder.finish();
  return done;
}

}  // namespace billow
