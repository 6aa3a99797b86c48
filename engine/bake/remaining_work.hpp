#pragma once

#include <set>

#include "bake/bake_options.hpp"
#include "bake/frame_table.hpp"
#include "pipeline/frame_stats.hpp"

namespace billow {

/// Returns the flag that bakes those frames again, such as "--redo=11-14".
std::string redo_flag(const Shot& shot, FrameRange frames);
/// Returns their name in a sentence, such as "frames 11 to 14".
std::string describe(const Shot& shot, FrameRange frames);

/// Which files a bake has to write. A new one writes all, and a resumed one what its folder lacks.
class RemainingWork {
 public:
  /// Reads the folder of a resumed bake, and changes nothing. Both arguments must outlive it.
  RemainingWork(const Shot& shot, const BakeOptions& options);

  /// No frame outside of this is due.
  FrameRange span() const { return span_; }
  bool is_due(int frame) const;
  /// Whether the state after the frame is to be kept.
  bool keeps_state(int frame) const;
  /// The folders that get a file for the frame.
  const std::vector<FrameFolder>& missing(int frame) const { return frames_[frame - 1].missing; }
  /// Whether an earlier run has finished the frame, and some of its files stay.
  bool is_kept(int frame) const {
    return frame >= 1 && frame <= shot_.frames() && frames_[frame - 1].is_kept;
  }
  /// The finished frames whose whole files are to be replaced.
  const std::set<FrameNumber>& outdated() const { return outdated_; }

  /// The first frame of a movie: it also has those of an earlier run that lead up to this one's.
  int first_frame_of(const Writer& movie) const;
  /// Says what stays as an earlier run left it, and so will not match the new frames.
  std::vector<std::string> notes() const;

  /// Compares a frame that has been computed again on the way with the one that is kept, and warns
  /// at the end of each run of frames that differ.
  void compare_with_kept(const FrameStats& stats);
  /// Whether the frame after `frame` must be computed too, to see if or where two takes join.
  bool must_compare_after(int frame) const {
    return is_kept(frame + 1) && (frame == span_.last || !other_take_.empty());
  }
  /// Warns of a run of such frames that has not come to its end.
  void finish_comparing();

 private:
  struct Frame {
    bool is_kept = false;
    std::vector<FrameFolder> missing;
  };

  void survey_folder();

  const Shot& shot_;
  const BakeOptions& options_;
  std::optional<FrameTable> kept_stats_;
  std::vector<Frame> frames_;
  std::set<FrameNumber> outdated_;
  FrameRange span_;
  FrameRange not_redrawn_;
  FrameRange other_take_;
};

}  // namespace billow
