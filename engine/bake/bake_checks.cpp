#include "bake/bake_checks.hpp"

#include <fmt/format.h>

#include "bake/bake_files.hpp"
#include "bake/convert.hpp"
#include "bake/frame_table.hpp"
#include "bake/same_bake.hpp"
#include "bake/sheets/game_sheets.hpp"
#include "core/error.hpp"
#include "formats/output_folder.hpp"
#include "formats/volumes/placed_vdb.hpp"
#include "pipeline/kept_state.hpp"
#include "pipeline/requirements.hpp"
#include "surface/mesh_sequence.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

void require_no_bake_in(const fs::path& folder) {
  const std::vector<fs::path> old = files_of_a_bake(folder);
  if (old.empty()) return;
  throw InputError(
      fmt::format("{} exists and a bake would replace it; choose another folder, allow that with "
                  "--overwrite, or continue with --resume",
                  old.back().string()));
}

bool holds_an_input(const fs::path& folder, const Shot& shot) {
  const MeshSequence* meshes = shot.files().meshes.get();
  std::error_code ignored;
  if (meshes != nullptr && meshes->has_files() &&
      fs::equivalent(meshes->files().front().parent_path().parent_path(), folder, ignored) &&
      meshes->files().front().filename().string().starts_with("frame_"))
    return true;
  if (const KeptState* state = shot.files().state.get();
      state != nullptr &&
      fs::equivalent(state->file().parent_path(), folder / state_folder, ignored))
    return true;
  for (const std::shared_ptr<const Sequence>& input : shot.files().flows) {
    for (const FrameFolder& kind : all_frame_folders()) {
      if (input != nullptr && input->is_in(folder / kind.name)) return true;
    }
  }
  return false;
}

/// Returns notes. A bake's own preset serves to go on from its state, so it may name earlier ones.
std::vector<std::string> check_kept_frames(const Shot& shot, const BakeOptions& options) {
  const std::vector<FrameNumber> numbers = shot.numbers_from(1);
  std::vector<std::string> notes;
  for (const FrameNumber kept : shot.preset().kept_frames) {
    const auto found = std::ranges::find(numbers, kept);
    if (found == numbers.end())
      throw InputError(fmt::format("state.keep has {}, which is none of the frames {} to {}", kept,
                                   numbers.front(), numbers.back()));
    const auto frame = found - numbers.begin() + 1;
    if (frame >= shot.first_frame() && frame < options.first_frame)
      notes.push_back(
          fmt::format("The state at frame {} is not kept, as that is before --first", kept));
  }
  return notes;
}

BakeNotes notes_on_overwriting(const Shot& shot, const BakeOptions& options) {
  std::set<FrameNumber> old = frames_of_a_bake(options.folder);
  if (old.empty()) return {};
  const int count = static_cast<int>(old.size());
  std::string note =
      fmt::format("Once its first frame is ready, this bake deletes the {} in {}",
                  count == 1 ? "frame" : fmt::format("{} frames", count), options.folder.string());
  const std::vector<FrameNumber> made = shot.numbers_from(options.first_frame);
  const bool is_within = std::ranges::includes(old, made);
  for (const FrameNumber number : made) old.erase(number);
  if (!old.empty()) note += fmt::format(", and does not make {} of them again", old.size());
  if (!old.empty() && is_within)
    note += ". To keep those and its settings, repeat its command with " +
            redo_flag(shot, {options.first_frame, shot.frames()});
  return {count, {note}};
}

MemoryNeed memory_for_bake(const Shot& shot, const ExportOptions& exports) {
  // The allocator keeps some of the small blocks that are freed.
  constexpr double share_kept = 0.06;
  constexpr double most_kept = 3e8;
  MemoryNeed need = memory_for(shot, exports.with_source(shot), exports.bytes_for_frames(shot));
  const double kept = std::min(share_kept * need.resident, most_kept);
  need = need + MemoryNeed{kept, kept};
  // Movies are made once the pipeline is gone.
  const double for_movies = exports.bytes_for_movies(shot);
  return {std::max(need.resident, program_bytes + for_movies), std::max(need.mapped, for_movies)};
}

}  // namespace

double bytes_for_bake(const Shot& shot, const ExportOptions& exports) {
  return memory_for_bake(shot, exports).resident;
}

std::vector<std::string> check_bake_settings(const Shot& shot, const BakeOptions& options) {
  if (shot.first_frame() > shot.frames()) check_starting_state(shot);
  if (options.first_frame < 1 || options.first_frame > shot.frames()) {
    throw InputError(fmt::format("the first frame must be from 1 to {}, not {}", shot.frames(),
                                 options.first_frame));
  }
  if (!options.redo.empty() && options.redo.first < options.first_frame)
    throw InputError("--redo begins before --first, and nothing is written before that");
  check_velocity_name(shot.preset().vdb.velocity_name, options.exports.field_names(shot));
  const bool has_vdb = find_writer(options.exports.writers(), "vdb") != nullptr;
  if (has_vdb)
    check_flame_temperature(shot.preset().vdb.flame_temperature, options.exports.field_names(shot));
  std::vector<std::string> notes = check_kept_frames(shot, options);
  if (options.exports.has_flipbook())
    std::ranges::move(check_game_sheets(shot, shot.frames() - options.first_frame + 1),
                      std::back_inserter(notes));
  run_with({options.execution.threads}, [&] {
    check_runnable(shot, options.exports.with_source(shot),
                   [&](const Shot& each) { return memory_for_bake(each, options.exports); });
  });
  for (const Writer* writer : options.exports.writers()) notes.push_back(writer->check());
  std::erase(notes, "");
  const Sequence* target = shot.files().flow(Role::target);
  if (target != nullptr && has_vdb)
    std::ranges::move(notes_on_velocity_name(*target, shot.preset().vdb),
                      std::back_inserter(notes));
  return notes;
}

void check_bake_folder(const Shot& shot, const BakeOptions& options) {
  const fs::path& folder = options.folder;
  for (const FrameFolder& kind : options.exports.folders(shot.preset().movie))
    require_writable(folder / kind.name);
  if (holds_an_input(folder, shot))
    throw InputError(
        fmt::format("{} holds the files being read; choose another folder", folder.string()));
  if (options.resume && holds_a_bake(folder, shot)) {
    require_same_bake(folder, shot, options.exports);
    for (const std::string& name : table_names()) const FrameTable readable(folder / name);
  } else if (!options.redo.empty()) {
    throw InputError(
        fmt::format("{} holds no bake whose frames --redo could replace", folder.string()));
  } else if (options.resume || !options.overwrite) {
    require_no_bake_in(folder);
  }
}

BakeNotes notes_on_folder(const Shot& shot, const BakeOptions& options, const RemainingWork& work,
                          const std::vector<std::string>& first) {
  BakeNotes notes = options.overwrite && !options.resume ? notes_on_overwriting(shot, options)
                                                         : BakeNotes{.sentences = work.notes()};
  notes.sentences.insert(notes.sentences.begin(), first.begin(), first.end());
  for (int frame = 1; frame <= shot.frames(); ++frame) {
    if (work.is_due(frame)) notes.due_frames.push_back(frame);
  }
  const auto others = std::ranges::count_if(
      notes.due_frames, [&](int frame) { return !options.redo.contains(frame); });
  if (!options.redo.empty() && others > 0)
    notes.sentences.push_back(fmt::format("Besides {}, it bakes the {} that the folder lacks",
                                          describe(shot, options.redo), others));
  return notes;
}

BakeNotes check_bake(const Shot& shot, const BakeOptions& options) {
  const std::vector<std::string> of_formats = check_bake_settings(shot, options);
  OutputFolder::check(options.folder);
  check_bake_folder(shot, options);
  return notes_on_folder(shot, options, RemainingWork(shot, options), of_formats);
}

}  // namespace billow
