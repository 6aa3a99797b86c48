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

void filter_along(int axis, const Field& field, std::span<const Tap> taps, const Region& region,
                  Field& filtered) {
  const Box samples = field.samples();
  const int last = samples.hi[axis] - 1;
  region.for_each([&](const Span& span) {
    const int length = span.length;
    float* out = &filtered[span.start];
    std::fill_n(out, length, 0.0F);
    for (const auto [offset, weight] : taps) {
      const int shift = axis == 0 ? offset : 0;
      const int first = span.start.x;
      const float* in =
          &field[axis == 0 ? span.start : samples.nearest(span.start + offset * unit(axis))];
      const int begin = std::clamp(-shift - first, 0, length);
      const int end = std::clamp(samples.hi.x - shift - first, begin, length);
      for (int x = 0; x < begin; ++x) out[x] += weight * in[-first];
      for (int x = begin; x < end; ++x) out[x] += weight * in[x + shift];
      for (int x = end; x < length; ++x) out[x] += weight * in[last - first];
    }
    if (axis != field.stagger()) return;
    const float* own = &field[span.start];
    if (axis == 0 && span.start.x == 0) out[0] = own[0];
    if (axis == 0 && span.end() > last) out[length - 1] = own[length - 1];
    if (axis > 0 && span.start[axis] % last == 0) std::copy_n(own, length, out);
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

void filter(Field& field, std::span<const Tap> taps) {
  const Region rows(field.samples());
  Field filtered(field.grid(), field.stagger());
  for (int axis = 0; axis < field.grid().dim(); ++axis) {
    filter_along(axis, field, taps, rows, filtered);
    std::swap(field, filtered);
  }
}

void filter(const Field& field, std::span<const Tap> taps, const Region& region, Field& scratch,
            Field& filtered) {
  const Field* from = &field;
  for (int axis = field.grid().dim() - 1; axis >= 0; --axis) {
    Field& to = axis == 1 ? scratch : filtered;
    filter_along(axis, *from, taps, region, to);
    from = &to;
  }
}

void smooth(Field& field, float passes) {
  for (int pass = 0; static_cast<float>(pass) < std::abs(passes); ++pass) {
    const float side = std::min(passes - static_cast<float>(pass), 1.0F) / 4;
    filter(field, std::array<Tap, 3>{{{-1, side}, {0, 1 - 2 * side}, {1, side}}});
  }
}

void dilate(Field& field, int reach) {
  const Region rows(field.samples());
  Field dilated(field.grid(), field.stagger());
  for (int pass = 0; pass < reach * field.grid().dim(); ++pass) {
    const Index step = field.grid().strides()[pass / reach];
    rows.for_each([&](const Span& row) {
      const float* in = &field[row.start];
      float* out = &dilated[row.start];
      for (int x = 0; x < row.length; ++x)
        out[x] = std::max(in[x], std::max(in[x - step], in[x + step]));
    });
    std::swap(field, dilated);
  }
}

}  // namespace billow
