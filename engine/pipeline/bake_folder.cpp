#include "pipeline/bake_folder.hpp"

#include <fmt/format.h>

#include <charconv>
#include <sstream>

#include "core/error.hpp"
#include "io/files.hpp"
#include "io/npz.hpp"
#include "io/text.hpp"
#include "io/vdb.hpp"
#include "io/video.hpp"
#include "preset/changes.hpp"
#include "preset/flow_files.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

constexpr const char* preset_name = "preset.json";
constexpr const char* stats_name = "stats.csv";
constexpr const char* energy_name = "seam_energy.csv";
constexpr const char* video_name = "video.mp4";
constexpr const char* checkpoint_name = "checkpoint.bin";
constexpr std::size_t largest_table = 1 << 30;

std::optional<int> leading_number(std::string_view text) {
  int number = 0;
  return std::from_chars(text.begin(), text.end(), number).ec == std::errc() ? std::optional(number)
                                                                             : std::nullopt;
}

/// What a writer that was killed leaves: .frame_0001.png.123.part.
bool is_partial(const fs::path& file) {
  const std::string name = file.filename().string();
  const auto is_partial_of = [&](const char* whole) {
    return name.starts_with(fmt::format(".{}", whole)) && name.find(".part") != std::string::npos;
  };
  return is_partial_of("frame_") || is_partial_of(checkpoint_name) || is_partial_of(video_name);
}

std::vector<fs::path> frame_files(const fs::path& folder, bool only_partial) {
  std::vector<fs::path> files;
  for (const FrameFolder& kind : frame_folders) {
    if (!fs::is_directory(folder / kind.name)) continue;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder / kind.name)) {
      if (is_partial(entry.path())) files.push_back(entry.path());
    }
    if (only_partial) continue;
    for (fs::path& file : NumberedFiles{"frame", kind.extension}.list(folder / kind.name))
      files.push_back(std::move(file));
  }
  return files;
}

std::vector<fs::path> files_of_a_bake(const fs::path& folder) {
  std::vector<fs::path> files = frame_files(folder, false);
  for (const char* name : {checkpoint_name, video_name, energy_name, stats_name, preset_name}) {
    if (fs::exists(folder / name)) files.push_back(folder / name);
  }
  return files;
}

/// The whole lines of a table, up to the last for the frame numbered `last`.
std::string rows_up_to(const fs::path& table, int last) {
  std::istringstream lines(read_file(table, largest_table));
  std::string kept;
  for (std::string line; std::getline(lines, line) && !lines.eof() && leading_number(line) <= last;)
    kept += line + '\n';
  return kept;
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
  for (const Sequence* input : {preset_.target.sequence(), preset_.source.sequence()}) {
    for (const FrameFolder& kind : frame_folders) {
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
  Preset before = load_preset(fs::absolute(path_ / preset_name));
  before.source.opened = preset_.source.opened;
  if (before.frames < preset_.frames && before.source_loops() == preset_.source_loops())
    before.frames = preset_.frames;
  if (before != preset_)
    refuse(fmt::format(
        "it was baked with {}",
        shortened(fmt::format("{}", fmt::join(settings_between(preset_, before), " ")), 200)));

  for (const auto& [input, time] : input_changes(preset_)) {
    if (time > fs::last_write_time(path_ / preset_name))
      refuse(fmt::format("{} has changed since; start over with --overwrite", input));
  }
  for (const auto& [format, read] :
       {std::pair{"npz", &read_npz_headers}, {"vdb", &read_vdb_headers}}) {
    const fs::path first =
        path_ / format / frame_file_name(preset_.number_of(first_frame_), format);
    if (!exports_.has_fields() || !fs::exists(first, ignored)) continue;
    std::vector<std::string> fields;
    for (const GridHeader& header :
         concerning(first.string(), [&, headers_of = read] { return headers_of(first); }))
      fields.push_back(header.name);
    std::erase(fields, "particles");
    if (std::is_permutation(fields.begin(), fields.end(), exports_.fields.begin(),
                            exports_.fields.end()))
      continue;
    refuse(fmt::format("it was baked with --fields {}", fmt::join(fields, ",")));
  }
}

int BakeFolder::last_finished_frame() const {
  if (!fs::exists(path_ / stats_name)) return 0;
  const std::string rows = rows_up_to(path_ / stats_name, preset_.number_of(preset_.frames));
  int frame = first_frame_;
  for (std::size_t row = 0; frame <= preset_.frames; ++frame) {
    const int number = preset_.number_of(frame);
    const auto lacks_file = [&](const FrameFolder& kind) {
      return !fs::exists(path_ / kind.name / frame_file_name(number, kind.extension));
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
    const int kept = resume ? last_finished_frame() : 0;
    // A resumed bake replaces later frames as it gets to them, and keeps any of other formats.
    std::vector<fs::path> old = resume ? frame_files(path_, true) : files_of_a_bake(path_);
    for (const fs::directory_entry& entry : fs::directory_iterator(path_)) {
      if (is_partial(entry.path())) old.push_back(entry.path());
    }
    write_file(path_ / preset_name, format_preset(preset_));
    for (const fs::path& file : old) {
      if (file.filename() != preset_name) fs::remove(file);
    }
    for (const char* table : {stats_name, energy_name}) {
      if (kept == 0) fs::remove(path_ / table);
      if (fs::exists(path_ / table))
        write_file(path_ / table, rows_up_to(path_ / table, preset_.number_of(kept)));
    }
    return kept;
  });
}

void BakeFolder::record(const FrameStats& stats, double export_ms) const {
  const auto add = [&](const char* table, const std::string& header, const std::string& rows) {
    fs::exists(path_ / table) ? append_to_file(path_ / table, rows)
                              : write_file(path_ / table, header + '\n' + rows);
  };
  const MethodReport& report = stats.report;
  const int number = preset_.number_of(stats.frame);

  std::string energies;
  for (std::size_t i = 0; i < report.seam_energy.size(); ++i) {
    energies += fmt::format("{},{},{:.6g}\n", number, i, report.seam_energy[i]);
  }
  if (!energies.empty()) add(energy_name, "frame,iteration,energy", energies);

  std::string header = "frame,target_ms,source_ms,synthesis_ms,export_ms,divergence,active_cells";
  std::string row = fmt::format("{},{:.3f},{:.3f},{:.3f},{:.3f},{:.6g},{}", number, stats.target_ms,
                                stats.source_ms, stats.synthesis_ms, export_ms, stats.divergence,
                                report.active_cells);
  for (const StageTime& stage : report.stages) {
    header += fmt::format(",{}_ms", stage.name);
    row += fmt::format(",{:.3f}", stage.ms);
  }
  add(stats_name, header + ",source_scale,look_ms",
      row + fmt::format(",{:.4g},{:.3f}\n", report.source_scale, stats.look_ms));
}

void BakeFolder::finish() const {
  if (exports_.mp4) {
    const fs::path pictures = path_ / exports_.picture_folder().name;
    const Sequence* imported = preset_.target.sequence();
    write_video(path_ / video_name, pictures, preset_.number_of(first_frame_),
                preset_.frames - first_frame_ + 1,
                imported != nullptr ? imported->placement().fps : frames_per_second);
    if (!exports_.png) fs::remove_all(pictures);
  }
  fs::remove(checkpoint());
}

}  // namespace billow
