#include "grid/downsample.hpp"

#include <numeric>

#include "core/parallel.hpp"
#include "grid/region.hpp"

namespace billow {
namespace {

void scaled_means(const Field& fine, int factor, float scale, Field& coarse) {
  ivec3 block = fine.grid().each_axis(factor, 1);
  if (fine.stagger() != centred) block[fine.stagger()] = 1;
  const float weight = scale / static_cast<float>(block.x * block.y * block.z);
  const ivec3 size = coarse.samples().size();
  const int width = (size.x - 1) * factor + block.x;

  parallel_for(size.y * size.z, 16, [&](int row) {
    const ivec3 start(0, row % size.y, row / size.y);
    RowBuffer<float> sums;
    std::fill_n(sums.begin(), width, 0.0F);
    for_each_row({start * factor, start * factor + block}, [&](ivec3 fine_start) {
      const float* values = &fine[fine_start];
      for (int x = 0; x < width; ++x) sums[x] += values[x];
    });
    float* out = &coarse[start];
    for (int x = 0; x < size.x; ++x) {
      const float* first = &sums[Index{x} * factor];
      out[x] = weight * std::accumulate(first, first + block.x, 0.0F);
    }
  });
}

}  // namespace

void downsample(const Field& fine, int factor, Field& coarse) {
  scaled_means(fine, factor, 1, coarse);
}

void downsample(const FaceField& fine, int factor, FaceField& coarse) {
  for (int axis = 0; axis < fine.dim(); ++axis) {
    scaled_means(fine[axis], factor, 1 / static_cast<float>(factor), coarse[axis]);
  }
}

void smooth(Field& field) {
  const Box samples = field.samples();
  for (int axis = 0; axis < field.grid().dim(); ++axis) {
    const Field before = field.clone();
    Region(samples).for_each([&](const Span& row) {
      for (ivec3 p = row.start; p.x < row.end(); ++p.x) {
        const ivec3 below = samples.nearest(p - unit(axis));
        const ivec3 above = samples.nearest(p + unit(axis));
        if (axis == field.stagger() && (below == p || above == p)) continue;
        field[p] = (before[below] + 2 * before[p] + before[above]) / 4;
      }
    });
  }
}

}  // namespace billow
