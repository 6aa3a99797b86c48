#include "bake/bake_folder.hpp"

#include <fmt/format.h>

#include "bake/bake_files.hpp"
#include "bake/same_bake.hpp"
#include "bake/sheets/game_sheets.hpp"
#include "core/stopwatch.hpp"
#include "formats/files.hpp"
#include "pipeline/frame_stats.hpp"
#include "preset/preset_file.hpp"

namespace billow {

float movie_rate(const Shot& shot) {
  if (shot.preset().movie.fps > 0) return shot.preset().movie.fps;
  constexpr double slowest = 6;
  constexpr double fastest = 120;
  const Placement placement = shot.placement(shot.frames());
  const double real_time = placement.fps / placement.step;
  return real_time >= slowest && real_time <= fastest ? static_cast<float>(real_time)
                                                      : frames_per_second;
}

namespace fs = std::filesystem;

BakeFolder::BakeFolder(const Shot& shot, const BakeOptions& options, const RemainingWork& work)
    : shot_(shot), options_(options), work_(work), path_(options.folder) {
  for (const FrameFolder& kind : options.exports.folders(shot.preset().movie))
    subfolders_.emplace_back(path_ / kind.name);
  for (const fs::path& file : partial_files_of_a_bake(path_)) fs::remove(file);
  if (!options.resume) replaced_ = files_of_a_bake(path_);
  if (replaced_.empty()) begin();
}

void BakeFolder::begin() {
  StagedFiles staged;
  for (const auto& named :
       {std::pair(preset_name, format_preset(shot_.preset())),
        std::pair(inputs_name, options_.last_frame ? "" : format_inputs(shot_))}) {
    if (named.second.empty()) continue;
    staged.add(path_ / named.first, [&](const fs::path& file) { write_file(file, named.second); });
  }
  for (const fs::path& file : replaced_) fs::remove(file);
  // Without their rows, outdated frames stay due even if this run does not get to them.
  for (const std::string& name : table_names()) table(name).erase(work_.outdated());
  staged.commit();
  has_begun_ = true;
}

FrameTable& BakeFolder::table(const std::string& name) {
  return tables_.try_emplace(name, path_ / name).first->second;
}

void BakeFolder::add_frame(FrameExport& files, const FrameStats& stats, double capture_ms) {
  const Stopwatch writing;
  StagedFiles staged;
  files.write(path_, staged);
  const double export_ms = capture_ms + writing.elapsed_ms();
  if (!has_begun_) begin();
  staged.commit();
  if (!work_.is_kept(stats.frame) || !table(stats_name).has(shot_.number_of(stats.frame)))
    record(stats, export_ms);
}

void BakeFolder::record(const FrameStats& stats, double export_ms) {
  const FrameNumber number = shot_.number_of(stats.frame);
  for (const auto& [name, energies] : stats.report.energies) {
    std::vector<FrameTable::Cells> rows;
    for (const double energy : energies)
      rows.push_back({std::to_string(rows.size()), fmt::format("{:.6g}", energy)});
    table(energy_table(name)).set(number, {"iteration", "energy"}, rows);
  }
  FrameTable::Cells names;
  FrameTable::Cells row;
  for (const StatColumn& column : stat_columns(stats, export_ms)) {
    names.push_back(column.name);
    row.push_back(column.text);
  }
  table(stats_name).set(number, names, {row});
}

void BakeFolder::write_movie(const Writer& writer) const {
  MovieOptions movie = shot_.preset().movie;
  movie.fps = movie_rate(shot_);
  const PictureSequence pictures{.folder = path_ / options_.exports.pictures_for(writer).name,
                                 .numbers = shot_.numbers_from(work_.first_frame_of(writer)),
                                 .options = movie};
  if (writer.name != "flipbook") {
    writer.write_movie(path_ / writer.movie_name, pictures);
    return;
  }
  // The sheets of an earlier flipbook would not match this one.
  if (fs::exists(path_ / writer.layout_name)) {
    for (const std::string_view name : game_sheet_names) fs::remove(path_ / name);
  }
  for (const std::string& warning : write_game_sheets(path_ / writer.movie_name, pictures))
    options_.warn(warning);
}

void BakeFolder::finish() const {
  for (const Writer* writer : options_.exports.writers()) {
    writer->write_any_index(path_ / writer->name, shot_.numbers_from(1),
                            [&](int index) { return shot_.placement(index + 1).time; });
    if (writer->write_movie != nullptr) write_movie(*writer);
  }
  for (const FrameFolder& kind : options_.exports.folders({.has_six_way = true})) {
    if (kind.is_temporary()) fs::remove_all(path_ / kind.name);
  }
  fs::remove(path_ / checkpoint_name);
}

}  // namespace billow
