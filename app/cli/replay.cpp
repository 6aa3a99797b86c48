#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "bake/bake_checks.hpp"
#include "bake/parts.hpp"
#include "bake/replay_preset.hpp"
#include "bake/slurm.hpp"
#include "cli/commands.hpp"
#include "formats/readers.hpp"
#include "import/sequence.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

/// Retimed frames are written as they came, if a bake can do that.
std::string format_like(const Sequence& frames) {
  if (frames.selection().density.header.sparse) return "vdb";
  if (frames.selection().held) return "npz";
  return reader_for(frames.selection().density.header_file).is_of_paraview ? "vti" : "npz";
}

void submit_to_slurm(const Shot& shot, const BakeArguments& run, const ReplayArguments& arguments) {
  std::vector<std::string> command = command_for_jobs(arguments.speed ? "retime" : "render", run);
  if (arguments.speed) command.push_back("--speed=" + *arguments.speed);
  command.push_back(fmt::format("--tasks={}", arguments.tasks));
  if (run.overwrite) command.emplace_back("--overwrite");
  SlurmChain jobs({run.folder, command, arguments.jobs.sbatch_options, run.threads});

  const BakeOptions options = bake_options(shot, run);
  const BakeNotes notes = check_bake(shot, options);
  print_notes(
      options.exports.idle_keys(shot).notes_on(changed_keys(shot.preset(), "", run.settings)));
  print_notes(notes.sentences);
  std::vector<int> tasks;
  for (int task = 0; task < arguments.tasks; ++task) {
    const FrameRange frames = frames_of_part(shot, options, task, arguments.tasks);
    if (std::ranges::any_of(notes.due_frames, [&](int frame) { return frames.contains(frame); }))
      tasks.push_back(task);
  }
  forget_parts(run.folder);
  if (!tasks.empty()) jobs.submit("frames", tasks);
  fmt::print("Submitted {} frames as {} tasks. Job {} will gather them in {}.\n",
             notes.due_frames.size(), tasks.size(), jobs.submit("finish"), run.folder);
}

}  // namespace

void run_replay(const ReplayArguments& arguments) {
  BakeArguments run = arguments.run;
  ReplayRequest request{.frames = preset_for_reading(run.preset, {}).target.files,
                        .settings = settings_of(run)};
  if (arguments.speed) {
    request.settings.push_back("replay.speed=" + *arguments.speed);
  } else {
    request.exports.emplace();
    if (!run.formats.empty()) request.exports->set_formats(run.formats);
  }
  OpenFiles files;
  std::vector<std::string> notes;
  const Preset preset = replay_preset(request, files, notes);
  const SharedShot shot = open_and_report(preset, files);
  print_notes(notes);
  if (arguments.speed && run.formats.empty())
    run.formats = {format_like(*files.flow(Role::target))};

  if (arguments.jobs.slurm) {
    submit_to_slurm(*shot, run, arguments);
  } else if (arguments.jobs.part == "frames") {
    bake_part(*shot, bake_options(*shot, run), slurm_task("frames", arguments.tasks),
              arguments.tasks);
  } else {
    if (arguments.jobs.part == "finish") {
      gather_parts(*shot, bake_options(*shot, run));
      run.overwrite = false;
      run.resume = true;
    }
    run.preset.clear();
    bake_with_progress(*shot, run);
  }
}

}  // namespace billow
