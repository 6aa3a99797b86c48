#include "live/stored_run.hpp"

#include "bake/replay_preset.hpp"
#include "core/error.hpp"
#include "grid/size.hpp"
#include "pipeline/smoke/smoke_shot.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

/// Gives `played` the source of the bake, as it was when the frame `first` was made.
void take_source(const Preset& baked, FrameNumber first, Preset& played, OpenFiles& files) {
  const SharedShot original = open_shot(baked);
  const std::vector<FrameNumber> numbers = original->numbers_from(1);
  Pace pace = original->require_smoke("a comparison").setup().source_pace();
  pace.start =
      pace.frame_at(static_cast<int>(std::ranges::lower_bound(numbers, first) - numbers.begin()));
  played.replay.source_pace = pace;
  played.seed = baked.seed;
  played.source = baked.source;
  played.source_start = baked.source_start;
  played.is_source_still = baked.is_source_still;
  files.flows[index_of(Role::source)] = original->files().flows[index_of(Role::source)];
}

}  // namespace

StoredRun open_stored_run(const std::string& path) {
  Preset played = preset_for_reading(path, {"extend=off"});
  played.method = replay_name;
  played.frames = most_frames;
  OpenFiles files;
  open_files(played, files);
  played.source = idle_source(played.target.grid.dim());

  const Sequence& frames = *files.flow(Role::target);
  StoredRun run{.baked = preset_beside(frames)};
  if (run.baked) played.render = run.baked->render;
  try {
    if (run.baked && run.baked->uses_source())
      take_source(*run.baked, frames.number(0), played, files);
  } catch (const InputError& fault) {
    run.note = std::string("Its source cannot be shown: ") + fault.what();
  }
  run.shot = open_shot(played, files);
  return run;
}

}  // namespace billow
