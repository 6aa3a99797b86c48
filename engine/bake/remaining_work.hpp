#pragma once

#include <set>

#include "bake/bake_options.hpp"
#include "bake/frame_table.hpp"

namespace billow {

/// Which files a bake has to write. A new one writes all, and a resumed one what its folder lacks.
class RemainingWork {
 public:
  /// Reads the folder of a resumed bake, and changes nothing. Both arguments must outlive it.
  RemainingWork(const Preset& preset, const BakeOptions& options);

  /// No frame outside of this is due.
  FrameRange span() const { return span_; }
  bool is_due(int frame) const;
  /// The folders that get a file for the frame.
  const std::vector<FrameFolder>& missing(int frame) const { return frames_[frame - 1].missing; }
  /// Whether an earlier run has finished the frame, and some of its files stay.
  bool is_kept(int frame) const { return frame <= preset_.frames && frames_[frame - 1].is_kept; }
  /// The finished frames whose whole files are to be replaced.
  const std::set<FrameNumber>& outdated() const { return outdated_; }

  /// Warns if a kept frame, which has been computed again on the way, came out differently.
  void compare_with_kept(const FrameStats& stats);

 private:
  struct Frame {
    bool is_kept = false;
    std::vector<FrameFolder> missing;
  };

  void survey_folder();

  const Preset& preset_;
  const BakeOptions& options_;
  std::optional<FrameTable> kept_stats_;
  std::vector<Frame> frames_;
  std::set<FrameNumber> outdated_;
  FrameRange span_;
  int warned_until_ = 0;
};

}  // namespace billow
