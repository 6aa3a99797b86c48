#include "import/play/loop.hpp"

#include <algorithm>
#include <limits>

namespace billow {
namespace {

/// Downsamples `array` to about sixteen blocks a side, by summing each block.
std::vector<float> thumbnail_of(const Array& array) {
  if (array.empty()) return {};
  const ivec3 size = array.grid.size();
  constexpr int blocks_per_side = 16;
  const int block = (std::max({size.x, size.y, size.z}) + blocks_per_side - 1) / blocks_per_side;
  Array small(Grid(array.grid.dim(), (size + block - 1) / block), array.channels);
  for_each_cell(array.grid.cells(), [&](ivec3 cell) {
    for (int c = 0; c < array.channels; ++c) small.at(cell / block)[c] += array.at(cell)[c];
  });
  return small.values;
}

/// Returns the squared distance divided by the sum of the squared norms. The division keeps a calm
/// first frame from matching everything, and makes density count as much as velocity.
double relative_distance(const std::vector<float>& a, const std::vector<float>& b) {
  double distance = 0;
  double lengths = 1e-30;
  for (std::size_t i = 0; i < a.size(); ++i) {
    distance += (a[i] - b[i]) * (a[i] - b[i]);
    lengths += a[i] * a[i] + b[i] * b[i];
  }
  return distance / lengths;
}

}  // namespace

Loop::Blend Loop::at(int index) const {
  const int frame = index < end ? index : start + (index - end) % (end - start);
  const int into_fade = frame - (end - fade) + 1;
  if (into_fade <= 0) return {frame, frame};
  return {frame, frame - (end - start),
          glm::smoothstep(0.0F, static_cast<float>(fade + 1), static_cast<float>(into_fade))};
}

Loop find_loop(const Sequence& sequence) {
  constexpr int longest_fade = 8;
  constexpr int most_candidates = 200;
  const int frames = sequence.frames();
  const int step = frames / most_candidates + 1;
  std::vector<std::array<std::vector<float>, 2>> thumbnails;
  for (int index = 0; index < frames; index += step) {
    const StoredFrame frame = sequence.read_stored(index);
    thumbnails.push_back({thumbnail_of(frame.density), thumbnail_of(frame.velocity)});
  }

  const int fade = std::min(frames / 4, longest_fade);
  Loop best{.start = 0, .end = frames, .fade = 0};
  double least = std::numeric_limits<double>::max();
  for (int end = frames; fade > 0 && end > 0; end -= step) {
    for (int start = fade; end - start >= std::max(frames / 3, fade); start += step) {
      double cost = 0;
      for (const int back : {1, fade}) {
        const auto& a = thumbnails[(start - back) / step];
        const auto& b = thumbnails[(end - back) / step];
        cost += relative_distance(a[0], b[0]) + relative_distance(a[1], b[1]);
      }
      if (cost < least) best = {.start = start, .end = end, .fade = fade};
      least = std::min(least, cost);
    }
  }
  return best;
}

}  // namespace billow
