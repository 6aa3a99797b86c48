#include "import/play/retimed_flow.hpp"

#include <cmath>
#include <utility>

#include "core/memory.hpp"
#include "import/play/in_between.hpp"

namespace billow {

std::vector<Moment> moments_at(const Keyframes& speed, FrameNumber first, int frames, int fewest,
                               int most) {
  // A speed such as 0.1 is not exact, and must still meet the sequence's own frames.
  constexpr double slack = 1e-6;
  const bool comes_to_rest = speed.keys.back().value.x == 0;
  std::vector<Moment> moments{{0, speed.at(first).x}};
  double index = 0;
  while (std::ssize(moments) < most) {
    const double last_number = first + static_cast<double>(moments.size() - 1);
    const float step = speed.at(last_number + 0.5).x;
    index += step;
    const double nearest = std::round(index);
    if (std::abs(index - nearest) < slack * nearest && step > 0) index = nearest;
    const bool is_at_rest = comes_to_rest && last_number >= speed.keys.back().frame;
    if (index > frames - 1 || (is_at_rest && std::ssize(moments) >= fewest)) break;
    moments.push_back({index, step});
  }
  return moments;
}

RetimedFlow::RetimedFlow(const std::shared_ptr<const Sequence>& sequence,
                         std::vector<Moment> moments)
    : moments_(std::move(moments)),
      files_(sequence, Playback::once),
      shown_(sequence->grid(), sequence->channel_names()) {
  // Beside the frame before, a frame in between takes two parts of frames, its paths and its sums.
  const Grid& grid = shown_.density.grid();
  const auto of_a_frame = static_cast<double>(1 + grid.dim() + shown_.channels.size());
  constexpr int for_paths = 10;
  MemoryLedger::expect((3 * of_a_frame + for_paths) * field_bytes(grid));
}

void RetimedFlow::read_up_to(int frame) {
  if (frame > files_.frame().number) files_.skip(frame - files_.frame().number);
}

void RetimedFlow::skip(int frames) {
  const int number = shown_.number + frames;
  const Moment moment = moments_[number - 1];
  const int earlier = static_cast<int>(moment.index) + 1;
  const auto share = static_cast<float>(moment.index - std::floor(moment.index));
  read_up_to(earlier);
  if (share == 0) {
    shown_ = StoredFlow(files_.frame());
  } else {
    if (before_.number != earlier) before_ = StoredFlow(files_.frame());
    read_up_to(earlier + 1);
    write_in_between(before_.view(), files_.frame(), share, shown_);
  }
  shown_.number = number;
  for (Field& faces : shown_.velocity)
    for_each_cell(Region(faces.samples()), [&](ivec3 face) { faces[face] *= moment.speed; });
}

void RetimedFlow::archive(Archive& archive) {
  int number = shown_.number;
  archive(number);
  if (number > shown_.number) skip(number - shown_.number);
}

}  // namespace billow
