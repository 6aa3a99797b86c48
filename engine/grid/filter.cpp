#include "grid/filter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace billow {
namespace {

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
