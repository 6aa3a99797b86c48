#include "bake/bake.hpp"

#include <fmt/format.h>

#include "bake/bake_files.hpp"
#include "bake/bake_folder.hpp"
#include "bake/same_bake.hpp"
#include "core/background.hpp"
#include "core/error.hpp"
#include "core/platform.hpp"
#include "core/stopwatch.hpp"
#include "formats/archive_file.hpp"
#include "formats/output_folder.hpp"
#include "import/sequence.hpp"
#include "pipeline/kept_state.hpp"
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
    // What is detected in files depends on how many of them there are.
    const auto length_of = [&](Role role) {
      const Sequence* files = pipeline.shot().files().flow(role);
      return files != nullptr ? files->frames() : 0;
    };
    key_ = fmt::format("Billow {} checkpoint, source {}, files {} and {}\n{}", BILLOW_VERSION,
                       pipeline.has_source(), length_of(Role::target), length_of(Role::source),
                       format_preset(preset));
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

/// Writes each frame on another thread, while the pipeline computes the next.
class FrameWriter {
 public:
  FrameWriter(const Shot& shot, const ExportOptions& exports, BakeFolder& folder)
      : folder_(folder), copies_{FrameExport(shot, exports), FrameExport(shot, exports)} {}

  void start(Pipeline& pipeline, const std::vector<FrameFolder>& kinds) {
    const Stopwatch capturing;
    FrameExport& copy = copies_[started_++ % 2];
    copy.capture(pipeline, kinds);
    const double capture_ms = capturing.elapsed_ms();
    wait();
    writing_ = run_in_background([this, &copy, stats = pipeline.stats(), capture_ms] {
      folder_.add_frame(copy, stats, capture_ms);
    });
  }

  /// Throws what the last frame's writing did.
  void wait() {
    if (writing_.valid()) writing_.get();
  }

 private:
  BakeFolder& folder_;
  std::array<FrameExport, 2> copies_;
  int started_ = 0;
  std::future<void> writing_;  ///< It is last, so that unwinding waits for it first.
};

/// Returns the last frame done.
int bake_frames(Pipeline& pipeline, const BakeOptions& options, RemainingWork& work,
                BakeFolder& folder, FunctionRef<void(const FrameStats&)> progress) {
  const Preset& preset = pipeline.preset();
  const FrameRange due = work.span();
  if (due.empty()) return preset.frames;
  int done = due.first > options.first_frame ? due.first - 1 : 0;
  FrameWriter writer(pipeline.shot(), options.exports, folder);
  try {
    Checkpoint checkpoint(options.folder / checkpoint_name, pipeline, options.checkpoint_seconds);
    if (options.resume) checkpoint.load(pipeline, due.first - 1);
    if (!options.observe) pipeline.skip_toward(due.first - 1);
    while (pipeline.stats().frame < due.last || work.must_compare_after(pipeline.stats().frame)) {
      const FrameStats& stats = pipeline.advance();
      work.compare_with_kept(stats);
      if (work.is_due(stats.frame)) writer.start(pipeline, work.missing(stats.frame));
      if (work.is_due(stats.frame) && work.keeps_state(stats.frame)) {
        writer.wait();
        KeptState::write(options.folder, pipeline);
      }
      done = stats.frame >= due.last ? preset.frames : std::max(done, stats.frame);
      if (options.observe) options.observe(pipeline);
      if (done < preset.frames && !options.observe && checkpoint.is_due()) {
        writer.wait();
        if (folder.has_begun()) checkpoint.save(pipeline);
      }
      progress(stats);
    }
  } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): `done` tells the caller.
  }
  work.finish_comparing();
  writer.wait();
  return folder.has_begun() ? done : 0;
}

}  // namespace

int bake(const Shot& asked, const BakeOptions& options,
         FunctionRef<void(const FrameStats&)> progress) {
  const SharedShot resumed = options.resume ? with_first_choices(options.folder, asked) : nullptr;
  const Shot& shot = resumed ? *resumed : asked;
  const std::vector<std::string> of_formats = check_bake_settings(shot, options);
  const OutputFolder claim(options.folder);
  check_bake_folder(shot, options);

  int done = 0;
  std::optional<RemainingWork> work;
  std::optional<BakeFolder> folder;
  try {
    run_with(options.execution, [&] {
      options.planned(notes_on_folder(shot, options, work.emplace(shot, options), of_formats));
      // A bad frame is found before any work is done.
      for (const RunInput& input : shot.inputs()) {
        if (!options.last_frame) input.read_all();
      }
      // The folder is only touched once the method, which may refuse its files, has been made.
      const std::unique_ptr<Pipeline> pipeline = shot.start(
          {options.observe ? WithSource::always : options.exports.with_source(shot),
           options.preparing, options.make_flow, options.exports.needs_velocity(shot.preset())});
      done = bake_frames(*pipeline, options, *work, folder.emplace(shot, options, *work), progress);
    });
  } catch (const Cancelled&) {
    return 0;
  }
  release_freed_memory();  // A movie needs the room.
  if (folder && done == shot.frames() && !options.last_frame) folder->finish();
  return done;
}

}  // namespace billow
