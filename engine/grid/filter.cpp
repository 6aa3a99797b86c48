#include "grid/filter.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "grid/filter.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

/// The three taps along y or z at one row.
class TapsAcross {
 public:
  TapsAcross(const Field& field, ivec3 row, int axis, float side) {
    const Index step = field.grid().strides()[axis];
    before_ = row[axis] > 0 ? -step : 0;
    after_ = row[axis] + 1 < field.samples().hi[axis] ? step : 0;
    side_ = axis == field.stagger() && (before_ == 0 || after_ == 0) ? 0 : side;
  }

  template <class Read>
  HWY_INLINE Vec sum(const float* at, const Read& read) const {
    return hn::MulAdd(splat(side_), read(at + before_) + read(at + after_),
                      splat(1 - 2 * side_) * read(at));
  }

 private:
  Index before_;
  Index after_;
  float side_;
};

template <int D>
void smooth_span(const Field& field, float side, const Span span, float* out) {
  const TapsAcross along_y(field, span.start, 1, side);
  const TapsAcross along_z(field, span.start, 2, side);
  const auto in_plane = [&](const float* at) HWY_ATTR {
    return along_y.sum(at, [](const float* row) HWY_ATTR { return load(row); });
  };
  // These sums begin one sample before the span.
  RowBuffer<float> sums;
  const float* in = &field[span.start] - 1;
  const int length = span.length;
  if (length <= 0) return;
  for (int x = 0; x < length + 2; x += lanes)
    store(D == 3 ? along_z.sum(in + x, in_plane) : in_plane(in + x), &sums[x], lanes);

  const bool is_first = span.start.x == 0;
  const bool is_last = span.end() == field.samples().hi.x;
  if (is_first) sums[0] = sums[1];
  if (is_last) sums[length + 1] = sums[length];
  for (int x = 0; x < length; x += lanes) {
    store(hn::MulAdd(splat(side), load(&sums[x]) + load(&sums[x + 2]),
                     splat(1 - 2 * side) * load(&sums[x + 1])),
          out + x, length - x);
  }
  if (field.stagger() == 0 && is_first) out[0] = sums[1];
  if (field.stagger() == 0 && is_last) out[length - 1] = sums[length];
}

void smooth_once(const Field& field, float side, const Region& region, Field& smoothed) {
  with_dimension(field.grid().dim(), [&](auto dim) {
    region.for_each([&](const Span& whole) {
      const Span span = whole.clipped(field.samples());
      smooth_span<dim()>(field, side, span, &smoothed[span.start]);
    });
  });
}

/// Takes the least of `lows` and the greatest of `highs` along one axis.
void extremes_along(int axis, const Field& lows, const Field& highs, const Region& region,
                    Field& least, Field& most) {
  const Index step = lows.grid().strides()[axis];
  const int last = lows.samples().hi[axis] - 1;
  region.for_each([&](const Span& span) {
    // The rows' padding is zeros, so only the other axes need clamping.
    std::array<Index, 2 * extremes_reach + 1> offsets{};
    for (int shift = -extremes_reach; shift <= extremes_reach; ++shift) {
      const int place = span.start[axis];
      offsets[shift + extremes_reach] =
          axis == 0 ? shift : (std::clamp(place + shift, 0, last) - place) * step;
    }
    const float* low = &lows[span.start];
    const float* high = &highs[span.start];
    const std::array out{&least[span.start], &most[span.start]};
    for (int x = 0, length = span.length; x < length; x += lanes) {
      Vec smallest = load(low + x);
      Vec largest = load(high + x);
      for (const Index offset : offsets) {
        smallest = hn::Min(smallest, load(low + x + offset));
        largest = hn::Max(largest, load(high + x + offset));
      }
      store(smallest, out[0] + x, length - x);
      store(largest, out[1] + x, length - x);
    }
  });
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {
namespace {

HWY_EXPORT(smooth_once);
HWY_EXPORT(extremes_along);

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

void smooth_once(const Field& field, float side, const Region& region, Field& smoothed) {
  HWY_DYNAMIC_DISPATCH(smooth_once)(field, side, region, smoothed);
}

void smooth(Field& field, float passes) {
  if (passes == 0) return;
  const Region rows(field.samples());
  Field smoothed(field.grid(), field.stagger());
  for (int pass = 0; static_cast<float>(pass) < std::abs(passes); ++pass) {
    smooth_once(field, std::min(passes - static_cast<float>(pass), 1.0F) / 4, rows, smoothed);
    std::swap(field, smoothed);
  }
}

void find_extremes_nearby(const Field& field, const Region& region, const ScratchPool& pool,
                          Field& least, Field& most) {
  const auto along = HWY_DYNAMIC_DISPATCH(extremes_along);
  Scratch<Field> lows(pool, field.grid(), region);
  Scratch<Field> highs(pool, field.grid(), region);
  if (field.grid().dim() == 3) {
    along(2, field, field, region, least, most);
    along(1, least, most, region, lows, highs);
  } else {
    along(1, field, field, region, lows, highs);
  }
  along(0, lows, highs, region, least, most);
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
#endif
