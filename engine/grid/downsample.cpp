#include "grid/downsample.hpp"

#include <numeric>

#include "core/parallel.hpp"

namespace billow {
namespace {

void scaled_means(const Field& fine, int factor, float scale, const Region& region, Field& coarse) {
  ivec3 block = fine.grid().each_axis(factor, 1);
  if (fine.stagger() != centred) block[fine.stagger()] = 1;
  const float weight = scale / static_cast<float>(block.x * block.y * block.z);
  const std::span<const Span> spans = region.spans();

  constexpr int rows_per_task = 16;
  parallel_for(static_cast<int>(spans.size()), rows_per_task, [&](int row) {
    const auto [start, length] = spans[row].clipped(coarse.samples());
    if (length == 0) return;
    const int width = (length - 1) * factor + block.x;
    RowBuffer<float> sums;
    std::fill_n(sums.begin(), width, 0.0F);
    for_each_row({start * factor, start * factor + block}, [&](ivec3 fine_start) {
      const float* values = &fine[fine_start];
      for (int x = 0; x < width; ++x) sums[x] += values[x];
    });
    float* out = &coarse[start];
    for (int x = 0; x < length; ++x) {
      const float* first = &sums[Index{x} * factor];
      out[x] = weight * std::accumulate(first, first + block.x, 0.0F);
    }
  });
}

}  // namespace

void downsample(const Field& fine, int factor, Field& coarse) {
  scaled_means(fine, factor, 1, Region(coarse.samples()), coarse);
}

void downsample(const FaceField& fine, int factor, FaceField& coarse) {
  downsample(fine, factor, Region(coarse.grid().all_samples()), coarse);
}

void downsample(const Field& fine, int factor, const Region& region, Field& coarse) {
  scaled_means(fine, factor, 1, region, coarse);
}

void downsample(const FaceField& fine, int factor, const Region& region, FaceField& coarse) {
  for (int axis = 0; axis < fine.dim(); ++axis) {
    scaled_means(fine[axis], factor, 1 / static_cast<float>(factor), region, coarse[axis]);
  }
}

}  // namespace billow
