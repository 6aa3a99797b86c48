#include "solver/trace.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/trace.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"
#include "solver/paths.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

template <int D>
void trace_stretch(const FaceField& velocity, float duration, const Span span,
                   std::span<Scratch<Field>> ways) {
  Paths<D> to_midpoints;
  find_paths<D>(velocity, duration / 2, centred, span, to_midpoints);
  for (int axis = 0; axis < D; ++axis) {
    const Field& faces = velocity[axis];
    const Ends<D> midpoints(faces.grid(), faces.samples(), span, to_midpoints, -1, axis);
    float* out = &ways[axis][span.start];
    for (int x = 0; x < span.length; x += lanes)
      store(splat(duration) * midpoints.interpolated(faces, x), out + x, span.length - x);
  }
}

void find_ways(const FaceField& velocity, float duration, const Region& region,
               std::span<Scratch<Field>> ways) {
  with_dimension(velocity.dim(), [&](auto dim) {
    region.for_each([&](const Span& whole) {
      for_each_stretch(whole.clipped(velocity.grid().cells()), [&](const Span stretch) HWY_ATTR {
        trace_stretch<dim()>(velocity, duration, stretch, ways);
      });
    });
  });
}

/// Reads the ways of a span of samples. A face has the mean of the cells on its two sides, of which
/// one outside the grid stands still.
template <int D>
class WaysOf {
 public:
  WaysOf(const Trace& trace, int stagger, ivec3 start)
      : back_(stagger == centred ? 0 : trace.way(0).grid().strides()[stagger]) {
    for (int axis = 0; axis < D; ++axis) rows_[axis] = &trace.way(axis)[start];
  }

  HWY_INLINE Vec at(int axis, int x) const {
    return splat(0.5F) * (load(rows_[axis] + x) + load(rows_[axis] + x - back_));
  }

  HWY_INLINE Vec length_at(int x) const {
    Vec squares = zero();
    for (int axis = 0; axis < D; ++axis) squares = hn::MulAdd(at(axis, x), at(axis, x), squares);
    return hn::Sqrt(squares);
  }

  HWY_INLINE void write(int length, Paths<D>& paths) const {
    for (int axis = 0; axis < D; ++axis) {
      for (int x = 0; x < length; x += lanes) hn::Store(at(axis, x), Floats{}, &paths[axis][x]);
    }
  }

 private:
  std::array<const float*, D> rows_;
  Index back_;
};

/// What linear interpolation gives, and the range of the samples that it is made of.
struct Estimate {
  Field& values;
  Field& least;
  Field& most;
};

template <int D>
void estimate_stretch(const Trace& trace, const Field& from, const Box& range, const Span span,
                      const Estimate& estimate) {
  Paths<D> paths;
  WaysOf<D>(trace, from.stagger(), span.start).write(span.length, paths);
  const Ends<D> origins(from.grid(), range, span, paths, -1);
  const std::array out{&estimate.values[span.start], &estimate.least[span.start],
                       &estimate.most[span.start]};
  for (int x = 0; x < span.length; x += lanes) {
    const std::array<Vec, 3> found = origins.interpolated_and_range(from, x);
    for (int i = 0; i < 3; ++i) store(found[i], out[i] + x, span.length - x);
  }
}

/// Interpolating at the fraction t adds t (1 − t) / 2 times the second difference along each axis.
/// This calls `use(x, value, blur)` for each vector of a span of such values.
template <int D, class Use>
HWY_INLINE void find_blurs(const WaysOf<D>& ways, const Field& field, const Span span,
                           const Use& use) {
  const ivec3 last = field.samples().hi - 1;
  // At the sides of the grid the difference across them is unknown, and counts as zero.
  Strides step = field.grid().strides();
  for (int axis = 1; axis < D; ++axis) {
    if (span.start[axis] == 0 || span.start[axis] == last[axis]) step[axis] = 0;
  }
  const float* values = &field[span.start];
  Vec place = hn::Iota(Floats{}, static_cast<float>(span.start.x));
  for (int x = 0; x < span.length; x += lanes, place += splat(lanes)) {
    const Vec here = load(values + x);
    Vec blur = zero();
    for (int axis = 0; axis < D; ++axis) {
      const Vec way = ways.at(axis, x);
      const Vec t = way - hn::Floor(way);
      const Vec difference =
          load(values + x - step[axis]) + load(values + x + step[axis]) - here - here;
      blur = hn::MulAdd(hn::NegMulAdd(t, t, t), difference, blur);
      if (axis == 0)
        blur = hn::IfThenElseZero(
            hn::And(place > zero(), place < splat(static_cast<float>(last.x))), blur);
    }
    use(x, here, splat(0.5F) * blur);
  }
}

/// The result replaces `estimate.most`.
template <int D>
void sharpen_span(const Trace& trace, const Estimate& estimate, bool sharpens, const Decay decay,
                  const Span span) {
  const float* least = &estimate.least[span.start];
  float* most = &estimate.most[span.start];
  const WaysOf<D> ways(trace, estimate.values.stagger(), span.start);
  find_blurs(ways, estimate.values, span, [&](int x, Vec value, Vec blur) HWY_ATTR {
    const Vec share = (ways.length_at(x) - splat(Trace::short_way)) *
                      splat(1 / (Trace::long_way - Trace::short_way));
    const Vec gain = lerp(splat(Trace::sharpening_if_short), splat(Trace::sharpening),
                          hn::Clamp(share, zero(), splat(1)));
    const Vec sharp = sharpens ? hn::NegMulAdd(gain, blur, value) : value;
    store(decay(hn::Clamp(sharp, load(least + x), load(most + x))), most + x, span.length - x);
  });
}

void carry_field(const Trace& trace, const Field& from, const Region& region,
                 const AdvectionOptions& options, Field& values, Field& least, Field& to) {
  const Box samples = from.samples();
  const Box range = sample_range(from, options.open);
  const Estimate estimate{values, least, to};
  const bool sharpens = options.scheme == Advection::maccormack;
  with_dimension(from.grid().dim(), [&](auto dim) {
    region.for_each([&](const Span& whole) {
      for_each_stretch(whole.clipped(samples), [&](const Span stretch) HWY_ATTR {
        estimate_stretch<dim()>(trace, from, range, stretch, estimate);
      });
    });
    region.for_each([&, decay = Decay(options, from.stagger())](const Span& whole) {
      sharpen_span<dim()>(trace, estimate, sharpens, decay, whole.clipped(samples));
    });
  });
}

template <int D>
void look_back(const Trace& trace, std::span<const Field> map, const Span span,
               std::span<Scratch<Field>> before) {
  const Grid& grid = map.front().grid();
  Paths<D> paths;
  WaysOf<D>(trace, centred, span.start).write(span.length, paths);
  const Ends<D> origins(grid, grid.cells(), span, paths, -1);
  for (std::size_t i = 0; i < map.size(); ++i) {
    float* out = &before[i][span.start];
    for (int x = 0; x < span.length; x += lanes)
      store(origins.interpolated(map[i], x), out + x, span.length - x);
  }
}

template <int D>
void extend_span(const Trace& trace, std::span<const Scratch<Field>> before, const Span span,
                 std::span<Field> map) {
  const WaysOf<D> ways(trace, centred, span.start);
  for (int axis = 0; axis < D; ++axis) {
    float* out = &map[axis][span.start];
    find_blurs(ways, before[axis], span, [&](int x, Vec value, Vec blur) HWY_ATTR {
      store(value - blur - ways.at(axis, x), out + x, span.length - x);
    });
  }
  for (std::size_t i = D; i < map.size(); ++i)
    std::copy_n(&before[i][span.start], span.length, &map[i][span.start]);
}

void extend_fields(const Trace& trace, const Region& region, std::span<Scratch<Field>> before,
                   std::span<Field> map) {
  const Grid& grid = map.front().grid();
  with_dimension(grid.dim(), [&](auto dim) {
    region.for_each([&](const Span& whole) {
      for_each_stretch(whole.clipped(grid.cells()), [&](const Span stretch) HWY_ATTR {
        look_back<dim()>(trace, map, stretch, before);
      });
    });
    region.for_each([&](const Span& whole) {
      extend_span<dim()>(trace, before, whole.clipped(grid.cells()), map);
    });
  });
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {
namespace {

HWY_EXPORT(find_ways);
HWY_EXPORT(carry_field);
HWY_EXPORT(extend_fields);

}  // namespace

Trace::Trace(const FaceField& velocity, float duration, const Region& region,
             const ScratchPool& pool)
    : pool_(pool) {
  ways_.reserve(velocity.dim());
  for (int axis = 0; axis < velocity.dim(); ++axis)
    ways_.emplace_back(pool, velocity.grid(), region);
  HWY_DYNAMIC_DISPATCH(find_ways)(velocity, duration, region, ways_);
}

vec3 Trace::way_to(ivec3 cell) const {
  vec3 whole(0);
  for (int axis = 0; axis < std::ssize(ways_); ++axis) whole[axis] = ways_[axis][cell];
  return whole;
}

void Trace::carry(const Field& from, const Region& region, const AdvectionOptions& options,
                  Field& to) const {
  Scratch<Field> values(pool_, from.grid(), region, from.stagger());
  Scratch<Field> least(pool_, from.grid(), region, from.stagger());
  HWY_DYNAMIC_DISPATCH(carry_field)(*this, from, region, options, values, least, to);
}

void Trace::extend_map(const Region& region, std::span<Field> map) const {
  std::vector<Scratch<Field>> before;
  before.reserve(map.size());
  for (const Field& field : map) before.emplace_back(pool_, field.grid(), region);
  HWY_DYNAMIC_DISPATCH(extend_fields)(*this, region, before, map);
}

}  // namespace billow
#endif
