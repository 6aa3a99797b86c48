#include "bake/remaining_work.hpp"

#include <fmt/format.h>

#include "bake/bake_files.hpp"
#include "bake/same_bake.hpp"
#include "formats/text.hpp"
#include "pipeline/stat_columns.hpp"

namespace billow {
namespace {

/// These two columns depend on every billow of a frame. Rounding on another processor stays within
/// the slack, unless the flow has amplified it into other billows.
bool is_another_take(const FrameStats& stats, const FrameTable& kept, FrameNumber number) {
  constexpr double relative_slack = 1e-3;
  constexpr double absolute_slack = 1e-5;
  return std::ranges::any_of(stat_columns(stats, 0), [&](const StatColumn& column) {
    const double then = kept.value(number, column.name).value_or(column.value);
    return (column.name == "divergence" || column.name == "active_cells") &&
           std::abs(column.value - then) > relative_slack * std::abs(then) + absolute_slack;
  });
}

}  // namespace

RemainingWork::RemainingWork(const Preset& preset, const BakeOptions& options)
    : preset_(preset), options_(options), frames_(preset.frames) {
  const std::vector<FrameFolder> folders = options.exports.folders();
  for (int frame = options.first_frame; frame <= preset.frames; ++frame)
    frames_[frame - 1].missing = folders;
  if (options.resume && holds_a_bake(options.folder, preset)) survey_folder();
  for (int frame = 1; frame <= preset.frames; ++frame) {
    if (is_due(frame)) span_ = {span_.empty() ? frame : span_.first, frame};
  }
}

void RemainingWork::survey_folder() {
  const std::filesystem::path& folder = options_.folder;
  const FrameTable& stats = kept_stats_.emplace(folder / stats_name);
  const std::vector<FrameFolder> any_format = all_frame_folders();
  const bool redraws = options_.exports.has_pictures() && has_other_pictures(folder, preset_);
  FrameRange not_redrawn;
  for (int index = 0; index < preset_.frames; ++index) {
    const FrameNumber number = preset_.number_of(index + 1);
    if (!stats.has(number)) continue;
    if (options_.redo.contains(index + 1)) {
      outdated_.insert(number);
      continue;
    }
    const auto has_file = [&](const FrameFolder& kind) {
      return kind.writer->is_whole(folder / kind.file(number));
    };
    Frame& frame = frames_[index];
    const std::size_t found = std::erase_if(frame.missing, [&](const FrameFolder& kind) {
      return !(redraws && kind.holds_pictures()) && has_file(kind);
    });
    frame.is_kept = found > 0 || frame.missing.empty() || std::ranges::any_of(any_format, has_file);
    if (redraws && index + 1 >= options_.first_frame) outdated_.insert(number);
    if (redraws && index + 1 < options_.first_frame)
      not_redrawn = {not_redrawn.empty() ? index + 1 : not_redrawn.first, index + 1};
  }
  if (not_redrawn.empty()) return;
  options_.warn(fmt::format(
      "Any pictures of {} keep the camera and the light that they had; {} draws them again",
      describe(preset_, not_redrawn), redo_flag(preset_, not_redrawn)));
}

bool RemainingWork::is_due(int frame) const {
  return frame >= options_.first_frame && !(is_kept(frame) && missing(frame).empty());
}

void RemainingWork::compare_with_kept(const FrameStats& stats) {
  if (!kept_stats_ || stats.frame <= warned_until_ || !is_kept(stats.frame) ||
      !is_another_take(stats, *kept_stats_, preset_.number_of(stats.frame)))
    return;
  FrameRange other{stats.frame, stats.frame};
  while (is_kept(other.last + 1)) ++other.last;
  warned_until_ = other.last;

  std::vector<std::string> joins;
  for (const int before : {other.first - 1, other.last}) {
    const int outside = before == other.last ? before + 1 : before;
    if (outside >= 1 && outside <= preset_.frames && !is_kept(outside) && is_due(outside))
      joins.push_back(fmt::format("between frames {} and {}", preset_.number_of(before),
                                  preset_.number_of(before + 1)));
  }
  options_.warn(fmt::format(
      "Two takes join {}: another release or processor baked {}, with other billows than this one "
      "gives. {} bakes them again",
      joins.empty() ? "in this bake" : listed(joins, "and"), describe(preset_, other),
      redo_flag(preset_, other)));
}

}  // namespace billow
