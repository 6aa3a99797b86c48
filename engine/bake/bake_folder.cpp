#include "bake/bake_folder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <sstream>

#include "bake/frame_export.hpp"
#include "core/error.hpp"
#include "formats/files.hpp"
#include "formats/json.hpp"
#include "formats/placed_vdb.hpp"
#include "formats/readers.hpp"
#include "formats/text.hpp"
#include "methods/method_list.hpp"
#include "pipeline/framing.hpp"
#include "pipeline/pictures.hpp"
#include "pipeline/stat_columns.hpp"
#include "preset/changes.hpp"
#include "preset/flow_files.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

constexpr const char* preset_name = "preset.json";
constexpr const char* stats_name = "stats.csv";

constexpr const char* checkpoint_name = "checkpoint.bin";
constexpr std::size_t largest_table = 1 << 30;

std::optional<FrameNumber> leading_number(std::string_view text) {
  FrameNumber number = 0;
  return std::from_chars(text.begin(), text.end(), number).ec == std::errc() ? std::optional(number)
                                                                             : std::nullopt;
}

std::string energy_table(std::string_view name) { return fmt::format("{}.csv", name); }

/// The tables that a bake of any method may have.
std::vector<std::string> table_names() {
  std::vector<std::string> names;
  for (const MethodInfo* method : all_methods()) {
    for (const std::string_view energy : method->energies) names.push_back(energy_table(energy));
  }
  names.emplace_back(stats_name);
  return names;
}

/// The files that a bake may have beside its frames, its tables and its preset.
std::vector<std::string> large_file_names() {
  std::vector<std::string> names{checkpoint_name};
  for (const Writer* writer : bake_writers()) {
    if (writer->write_movie != nullptr) names.emplace_back(writer->movie_name);
    if (!writer->layout_name.empty()) names.emplace_back(writer->layout_name);
  }
  return names;
}

/// The files, such as .frame_0001.png.123.part, that a killed bake has left.
std::vector<fs::path> partial_files(const fs::path& bake) {
  std::vector<std::string> stems = large_file_names();
  stems.emplace_back("frame");
  std::vector<fs::path> folders{bake};
  for (const FrameFolder& kind : all_frame_folders()) folders.push_back(bake / kind.name);
  std::vector<fs::path> files;
  for (const fs::path& folder : folders) {
    if (!fs::is_directory(folder)) continue;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
      const std::string name = entry.path().filename().string();
      const auto is_of = [&](const std::string& stem) { return name.starts_with('.' + stem); };
      if (name.find(".part") != std::string::npos && std::ranges::any_of(stems, is_of))
        files.push_back(entry.path());
    }
  }
  return files;
}

std::vector<fs::path> files_of_a_bake(const fs::path& folder) {
  std::vector<fs::path> files;
  for (const FrameFolder& kind : all_frame_folders())
    std::ranges::move(kind.files_in(folder), std::back_inserter(files));
  for (const std::vector<std::string>& names : {large_file_names(), table_names(), {preset_name}}) {
    for (const std::string& name : names) {
      if (fs::exists(folder / name)) files.push_back(folder / name);
    }
  }
  return files;
}

/// The whole lines of a table, up to the last for the frame numbered `last`.
std::string rows_up_to(const fs::path& table, FrameNumber last) {
  std::istringstream lines(read_file(table, largest_table));
  std::string kept;
  for (std::string line; std::getline(lines, line) && !lines.eof() && leading_number(line) <= last;)
    kept += line + '\n';
  return kept;
}

/// Release 0.1 did not write this key.
bool is_from_first_release(const fs::path& folder) {
  return !parse_json(read_file(folder / preset_name, largest_table)).contains("substeps");
}

/// The preset that the bake in `folder` was made with.
Preset baked_preset(const fs::path& folder) {
  Preset preset = load_preset(fs::absolute(folder / preset_name));
  // Release 0.1 took single steps on files too, and carried only their density.
  if (preset.target.is_imported() && is_from_first_release(folder)) {
    preset.substeps = 1;
    preset.source_start = 0;
    preset.target.files.channels = "none";
  }
  return preset;
}

template <class Action>
auto in_folder(const fs::path& folder, const Action& action) {
  try {
    return action();
  } catch (const fs::filesystem_error& error) {
    throw InputError(
        fmt::format("cannot bake into \"{}\": {}", folder.string(), error.code().message()));
  }
}

}  // namespace

std::vector<std::string> keep_first_choices(const fs::path& folder, Preset& preset) {
  std::error_code ignored;
  if (!preset.target.is_imported() || !fs::exists(folder / stats_name, ignored) ||
      !fs::exists(folder / preset_name, ignored))
    return {};
  const Preset baked = baked_preset(folder);
  const Preset asked = preset;
  if (!preset.substeps && !preset.source_start && baked.substeps == 1 && baked.source_start == 0) {
    preset.substeps = 1;
    preset.source_start = 0;
  }
  if (preset.target.files.channels.empty() && baked.target.files.channels == "none")
    preset.target.files.channels = "none";
  open_files(preset);
  return settings_between(asked, preset);
}

BakeFolder::BakeFolder(fs::path path, const Preset& preset, const ExportOptions& exports,
                       int first_frame)
    : path_(std::move(path)), preset_(preset), exports_(exports), first_frame_(first_frame) {}

fs::path BakeFolder::checkpoint() const { return path_ / checkpoint_name; }

void BakeFolder::require_unused() const {
  const std::vector<fs::path> old = in_folder(
      path_, [&] { return path_.empty() ? std::vector<fs::path>{} : files_of_a_bake(path_); });
  if (old.empty()) return;
  throw InputError(
      fmt::format("{} exists and a bake would replace it; choose another folder, allow that with "
                  "--overwrite, or continue with --resume",
                  old.back().string()));
}

void BakeFolder::require_no_input() const {
  const MeshSequence* meshes = preset_.meshes.value.get();
  std::error_code ignored;
  if (meshes != nullptr && meshes->has_files() &&
      fs::equivalent(meshes->files().front().parent_path().parent_path(), path_, ignored) &&
      meshes->files().front().filename().string().starts_with("frame_"))
    throw InputError(
        fmt::format("{} holds the files being read; choose another folder", path_.string()));
  for (const Sequence* input : {preset_.target.sequence(), preset_.source.sequence()}) {
    for (const FrameFolder& kind : all_frame_folders()) {
      if (input == nullptr || !input->is_in(path_ / kind.name)) continue;
      throw InputError(
          fmt::format("{} holds the files being read; choose another folder", path_.string()));
    }
  }
}

void BakeFolder::require_same_bake() const {
  std::error_code ignored;
  // With no table, it is a bake only if its preset is as Billow writes one.
  const bool has_table = fs::exists(path_ / stats_name, ignored);
  if (!fs::exists(path_ / preset_name, ignored) ||
      (!has_table && read_file(path_ / preset_name, largest_table) != format_preset(preset_))) {
    require_unused();
    return;
  }
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("cannot resume {}: {}", path_.string(), cause));
  };
  Preset before = baked_preset(path_);
  before.movie = preset_.movie;  // Movies are made again at the end.
  before.source.opened = preset_.source.opened;
  before.target.opened = preset_.target.opened;
  if (before.frames < preset_.frames) {
    if (before.source_loops() != preset_.source_loops())
      refuse("the source would have to loop for a run this long, which changes earlier frames too");
    before.frames = preset_.frames;
  }
  if (before != preset_)
    refuse(fmt::format(
        "it was baked with {}",
        shortened(fmt::format("{}", fmt::join(settings_between(preset_, before), " ")), 200)));

  for (const auto& [input, time] : input_changes(preset_)) {
    if (time > fs::last_write_time(path_ / preset_name))
      refuse(fmt::format("{} has changed since; start over with --overwrite", input));
  }
  for (const FrameFolder& kind : all_frame_folders()) {
    const fs::path first = path_ / kind.file(preset_.number_of(first_frame_));
    if (kind.writer->write_grids == nullptr || !exports_.has_fields() ||
        !fs::exists(first, ignored))
      continue;
    std::vector<std::string> fields;
    for (const GridHeader& header : with_error_context(
             first.string(), [&] { return reader_for(first).read_headers(first); })) {
      const bool repeats_colours = header.name == material_colour_name &&
                                   std::ranges::any_of(preset_.result_channels(), is_colour);
      if (header.sparse && repeats_colours) continue;
      // A volume holds the three channels of a colour as one grid.
      const bool is_joined = header.sparse && header.channels == 3 && !header.is_staggered;
      for (const char* part : {".x", ".y", ".z"}) {
        if (is_joined) fields.push_back(header.name + part);
      }
      if (!is_joined) fields.push_back(header.name);
    }
    std::erase(fields, "particles");
    if (std::ranges::is_permutation(fields, exports_.field_names(preset_))) continue;
    refuse(fmt::format("it was baked with --fields {}", fmt::join(fields, ",")));
  }
}

/// A longer run may have another camera, and release 0.1 had another light.
bool BakeFolder::has_other_pictures() const {
  if (!exports_.has_pictures() || is_look_alone(preset_)) return false;
  if (is_from_first_release(path_)) return true;
  Preset before = preset_;
  before.frames = baked_preset(path_).frames;
  return before.frames != preset_.frames && preset_.camera.frames_smoke() &&
         frame_the_smoke(before) != frame_the_smoke(preset_);
}

int BakeFolder::last_finished_frame() const {
  if (!fs::exists(path_ / stats_name)) return 0;
  const std::string rows = rows_up_to(path_ / stats_name, preset_.number_of(preset_.frames));
  int frame = first_frame_;
  for (std::size_t row = 0; frame <= preset_.frames; ++frame) {
    const FrameNumber number = preset_.number_of(frame);
    const auto lacks_file = [&](const FrameFolder& kind) {
      return !fs::exists(path_ / kind.file(number));
    };
    const std::vector<FrameFolder> kinds = exports_.folders();
    row = rows.find(fmt::format("\n{},", number), row);
    if (row == std::string::npos || std::any_of(kinds.begin(), kinds.end(), lacks_file)) break;
  }
  return frame > first_frame_ ? frame - 1 : 0;
}

int BakeFolder::prepare(bool resume) {
  return in_folder(path_, [&] {
    fs::create_directories(path_);
    for (const FrameFolder& kind : exports_.folders()) fs::create_directory(path_ / kind.name);
    frames_with_arrays_ = resume ? last_finished_frame() : 0;
    const int kept = frames_with_arrays_ > 0 && has_other_pictures() ? 0 : frames_with_arrays_;
    // A resumed bake replaces later frames as it gets to them, and keeps any of other formats.
    std::vector<fs::path> old = partial_files(path_);
    if (!resume) std::ranges::move(files_of_a_bake(path_), std::back_inserter(old));
    write_file(path_ / preset_name, format_preset(preset_));
    for (const fs::path& file : old) {
      if (file.filename() != preset_name) fs::remove(file);
    }
    for (const std::string& table : table_names()) {
      if (kept == 0) fs::remove(path_ / table);
      if (fs::exists(path_ / table))
        write_file(path_ / table, rows_up_to(path_ / table, preset_.number_of(kept)));
    }
    return kept;
  });
}

void BakeFolder::record(const FrameStats& stats, double export_ms) const {
  const auto add = [&](const std::string& table, const std::string& header,
                       const std::string& rows) {
    fs::exists(path_ / table) ? append_to_file(path_ / table, rows)
                              : write_file(path_ / table, header + '\n' + rows);
  };
  const MethodReport& report = stats.report;
  const FrameNumber number = preset_.number_of(stats.frame);

  for (const auto& [name, energies] : report.energies) {
    std::string rows;
    for (std::size_t i = 0; i < energies.size(); ++i)
      rows += fmt::format("{},{},{:.6g}\n", number, i, energies[i]);
    add(energy_table(name), "frame,iteration,energy", rows);
  }
  std::string header = "frame";
  std::string row = fmt::format("{}", number);
  for (const StatColumn& column : stat_columns(stats, export_ms)) {
    header += ',' + column.name;
    row += ',' + column.text;
  }
  add(stats_name, header, row + '\n');
}

void BakeFolder::finish() const {
  const Placement placement = placement_of(preset_, preset_.frames);
  const std::vector<FrameNumber> numbers = preset_.numbers_from(first_frame_);
  // A movie plays in real time, unless that is far too slow or too fast to watch.
  constexpr double slowest = 6;
  constexpr double fastest = 120;
  const double real_time = placement.fps / placement.step;
  MovieOptions options = preset_.movie;
  if (options.fps == 0)
    options.fps = real_time >= slowest && real_time <= fastest ? static_cast<float>(real_time)
                                                               : frames_per_second;
  for (const Writer* writer : exports_.writers()) {
    writer->write_any_index(path_ / writer->name, numbers, [&](int index) {
      return placement_of(preset_, first_frame_ + index).time;
    });
    if (writer->write_movie == nullptr) continue;
    writer->write_movie(path_ / writer->movie_name,
                        {.folder = path_ / exports_.pictures_for(*writer).name,
                         .numbers = numbers,
                         .options = options});
  }
  for (const FrameFolder& kind : exports_.folders()) {
    if (kind.is_temporary()) fs::remove_all(path_ / kind.name);
  }
  fs::remove(checkpoint());
}

}  // namespace billow
