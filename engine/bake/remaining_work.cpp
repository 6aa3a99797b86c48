#include "bake/remaining_work.hpp"

#include <fmt/format.h>

#include "bake/bake_files.hpp"
#include "bake/same_bake.hpp"
#include "formats/text.hpp"
#include "pipeline/kept_state.hpp"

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

std::string redo_flag(const Shot& shot, FrameRange frames) {
  return fmt::format("--redo={}-{}", shot.number_of(frames.first), shot.number_of(frames.last));
}

std::string describe(const Shot& shot, FrameRange frames) {
  if (frames.first == frames.last) return fmt::format("frame {}", shot.number_of(frames.first));
  return fmt::format("frames {} to {}", shot.number_of(frames.first), shot.number_of(frames.last));
}

RemainingWork::RemainingWork(const Shot& shot, const BakeOptions& options)
    : shot_(shot), options_(options), frames_(shot.frames()) {
  const std::vector<FrameFolder> folders = options.exports.folders(shot.preset().movie);
  for (int frame = options.first_frame; frame <= shot.frames(); ++frame)
    frames_[frame - 1].missing = folders;
  if (options.resume && holds_a_bake(options.folder, shot)) survey_folder();
  for (int frame = 1; frame <= shot.frames(); ++frame) {
    if (is_due(frame)) span_.reach(frame);
  }
}

void RemainingWork::survey_folder() {
  const std::filesystem::path& folder = options_.folder;
  const FrameTable& stats = kept_stats_.emplace(folder / stats_name);
  const std::vector<FrameFolder> any_format = all_frame_folders();
  const bool redraws = options_.exports.has_pictures() && has_other_pictures(folder, shot_);
  for (int index = 0; index < shot_.frames(); ++index) {
    const FrameNumber number = shot_.number_of(index + 1);
    const bool lacks_state =
        keeps_state(index + 1) && !exists(folder / state_folder / state_records.name(number));
    if (!stats.has(number) || lacks_state) continue;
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
    if (redraws && index + 1 < options_.first_frame) not_redrawn_.reach(index + 1);
  }
}

bool RemainingWork::keeps_state(int frame) const {
  return shot_.smoke() && frame >= shot_.first_frame() &&
         std::ranges::binary_search(shot_.preset().kept_frames, shot_.number_of(frame));
}

bool RemainingWork::is_due(int frame) const {
  return frame >= options_.first_frame && frame <= options_.last_frame.value_or(shot_.frames()) &&
         !(is_kept(frame) && missing(frame).empty());
}

int RemainingWork::first_frame_of(const Writer& movie) const {
  const FrameFolder pictures = options_.exports.pictures_for(movie);
  int first = options_.first_frame;
  while (is_kept(first - 1) &&
         pictures.writer->is_whole(options_.folder / pictures.file(shot_.number_of(first - 1))))
    --first;
  return first;
}

std::vector<std::string> RemainingWork::notes() const {
  if (!kept_stats_) return {};
  std::vector<std::string> notes;
  if (!not_redrawn_.empty())
    notes.push_back(fmt::format(
        "Any pictures of {} keep the camera and the light that they had; {} draws them again",
        describe(shot_, not_redrawn_), redo_flag(shot_, not_redrawn_)));
  const auto is_there = [&](const std::filesystem::path& file) {
    return std::filesystem::exists(options_.folder / file);
  };
  for (const Writer* writer : bake_writers()) {
    const bool is_exported = find_writer(options_.exports.writers(), writer->name) != nullptr;
    if (writer->write_movie == nullptr) {
      const FrameFolder kind{writer->name, writer};
      if (!is_exported && !options_.redo.empty() &&
          is_there(kind.file(shot_.number_of(options_.redo.first))))
        notes.push_back(
            fmt::format("The {} files of {} stay as they are, since --export lacks them",
                        writer->name, describe(shot_, options_.redo)));
    } else if (!is_exported) {
      if (!span_.empty() && is_there(writer->movie_name))
        notes.push_back(
            fmt::format("{} stays as it is, since --export lacks it", writer->movie_name));
    } else if (const int first = first_frame_of(*writer); std::any_of(
                   frames_.begin(), frames_.begin() + first - 1, std::mem_fn(&Frame::is_kept))) {
      notes.push_back(
          fmt::format("{} will have only {}; leave out --first for the earlier ones too",
                      writer->movie_name, describe(shot_, {first, shot_.frames()})));
    }
  }
  return notes;
}

void RemainingWork::compare_with_kept(const FrameStats& stats) {
  if (kept_stats_ && is_kept(stats.frame) &&
      is_another_take(stats, *kept_stats_, shot_.number_of(stats.frame))) {
    other_take_.reach(stats.frame);
    return;
  }
  // A frame or two of another take may have the same figures by chance.
  constexpr int frames_to_be_sure = 3;
  if (!is_kept(stats.frame) || stats.frame >= other_take_.last + frames_to_be_sure)
    finish_comparing();
}

void RemainingWork::finish_comparing() {
  const FrameRange other = std::exchange(other_take_, {});
  if (other.empty()) return;
  const auto is_baked = [&](int frame) { return is_kept(frame) || is_due(frame); };
  std::vector<std::string> joins;
  // The first frames of a run are alike in every take, so a kept one before is no join.
  for (const auto& [before, is_join] : {std::pair(other.first - 1, is_due(other.first - 1)),
                                        {other.last, is_baked(other.last + 1)}}) {
    if (is_join)
      joins.push_back(fmt::format("between frames {} and {}", shot_.number_of(before),
                                  shot_.number_of(before + 1)));
  }
  options_.warn(fmt::format(
      "Two takes join {}: {} had other billows, from another release or processor or from an input "
      "that has grown since. {} bakes them again",
      joins.empty() ? "in this bake" : listed(joins, "and"), describe(shot_, other),
      redo_flag(shot_, other)));
}

}  // namespace billow
