#pragma once

#include <memory>
#include <vector>

#include "core/keyframes.hpp"
#include "formats/frame_number.hpp"
#include "import/play/imported_flow.hpp"
#include "solver/stored_flow.hpp"

namespace billow {

/// Where a frame of a retimed flow lies in the sequence, and how fast it passes there.
struct Moment {
  double index = 0;  ///< It counts the sequence's frames from 0, and may lie between two.
  float speed = 1;   ///< So many of them have passed since the frame before.

  bool operator==(const Moment&) const = default;
};

/// Lists the moments of at most `most` frames, numbered from `first` on, that play a sequence of
/// `frames` at `speed`. They end with it, or at the last key if the speed is 0 from there on. Such
/// a freeze lasts until there are `fewest`.
std::vector<Moment> moments_at(const Keyframes& speed, FrameNumber first, int frames, int fewest,
                               int most);

/// Plays a sequence at other moments than its own. Its velocity is in cells per new frame.
class RetimedFlow final : public Flow {
 public:
  RetimedFlow(const std::shared_ptr<const Sequence>& sequence, std::vector<Moment> moments);

  void advance() override { skip(1); }
  void skip(int frames) override;
  FlowFrame frame() const override { return shown_.view(); }
  void archive(Archive& archive) override;

 private:
  /// Makes `frame`, counted from 1, that of `files_`. It cannot go back.
  void read_up_to(int frame);

  std::vector<Moment> moments_;
  ImportedFlow files_;
  StoredFlow before_;  ///< Between two frames, this is the first and `files_` has the second.
  StoredFlow shown_;
};

}  // namespace billow
