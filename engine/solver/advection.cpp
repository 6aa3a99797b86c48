#include "solver/advection.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/advection.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

template <int D>
using Point = std::array<Vec, D>;

/// The values at the corners of the cells in which a vector of points lies.
template <int D>
struct Corners {
  std::array<Vec, 1U << D> values;
  Point<D> fraction;

  HWY_INLINE Vec interpolated() const {
    auto v = values;
    for (int axis = D - 1; axis >= 0; --axis) {
      for (int i = 0; i < 1 << axis; ++i) v[i] = lerp(v[i], v[i + (1 << axis)], fraction[axis]);
    }
    return v[0];
  }

  /// Returns the least and the greatest of the values.
  HWY_INLINE std::array<Vec, 2> range() const {
    Vec least = values[0];
    Vec most = values[0];
    for (int i = 1; i < 1 << D; ++i) {
      least = hn::Min(least, values[i]);
      most = hn::Max(most, values[i]);
    }
    return {least, most};
  }
};

/// Reads a field between its samples. Points are in sample indices and are kept within `range`.
template <int D>
class Sampler {
 public:
  Sampler(const Field& field, const Box& range)
      : data_(field.data()), step_(field.grid().strides()), lo_(range.lo), hi_(range.hi - 1) {}

  HWY_INLINE Mask covers(const Point<D>& point) const {
    Mask inside = first_lanes(lanes);
    for (int a = 0; a < D; ++a) {
      inside = hn::And(inside, hn::And(point[a] >= splat(lo_[a]), point[a] <= splat(hi_[a])));
    }
    return inside;
  }

  HWY_INLINE Corners<D> around(const Point<D>& point) const {
    Corners<D> corners;
    IntVec index = hn::Zero(Ints{});
    for (int a = 0; a < D; ++a) {
      const Vec inside = hn::Clamp(point[a], splat(lo_[a]), splat(hi_[a]));
      const Vec cell = hn::Min(hn::Floor(inside), splat(hi_[a] - 1));
      corners.fraction[a] = inside - cell;
      const IntVec whole = hn::ConvertTo(Ints{}, cell);
      index += a == 0 ? whole : whole * hn::Set(Ints{}, static_cast<std::int32_t>(step_[a]));
    }
    // In a smooth flow the lanes land in one run of consecutive cells, or in a few. Loading each
    // run is several times faster than gathering, which is kept for the roughest places.
    const IntVec run = index - hn::Iota(Ints{}, 0);
    const std::int32_t first = hn::GetLane(run);
    for (int i = 0; i < 1 << D; ++i) corners.values[i] = load(data_ + first + offset(i));
    auto missing = run != hn::Set(Ints{}, first);
    for (int runs = 1; !hn::AllFalse(Ints{}, missing); ++runs) {
      if (runs == most_runs) {
        for (int i = 0; i < 1 << D; ++i)
          corners.values[i] = hn::GatherIndex(Floats{}, data_ + offset(i), index);
        break;
      }
      std::array<std::int32_t, lanes> starts;
      hn::StoreU(run, Ints{}, starts.data());
      const std::int32_t next = starts[hn::FindFirstTrue(Ints{}, missing)];
      const auto found = run == hn::Set(Ints{}, next);
      for (int i = 0; i < 1 << D; ++i) {
        corners.values[i] = hn::IfThenElse(hn::RebindMask(Floats{}, found),
                                           load(data_ + next + offset(i)), corners.values[i]);
      }
      missing = hn::AndNot(found, missing);
    }
    return corners;
  }

 private:
  static constexpr int most_runs = 6;

  HWY_INLINE Index offset(int corner) const {
    return (corner & 1) + (corner >> 1 & 1) * step_[1] + (corner >> 2) * step_[2];
  }

  const float* data_;
  Strides step_;
  vec3 lo_;
  vec3 hi_;
};

/// Where the samples of one span come from, and go to, in one step.
template <int D>
class Paths {
 public:
  Paths(const FaceField& velocity, float duration, int stagger, ivec3 start)
      : u_(velocity.pointers(velocity.grid().index(start))),
        step_(velocity.grid().strides()),
        duration_(duration),
        stagger_(stagger),
        start_(start) {}

  struct Ends {
    Point<D> before;
    Point<D> after;
  };

  HWY_INLINE Ends at(int x) const {
    Ends ends;
    for (int a = 0; a < D; ++a) {
      const Vec here = a == 0 ? hn::Iota(Floats{}, 0) + splat(start_.x + static_cast<float>(x))
                              : splat(start_[a]);
      const Vec travel = splat(duration_) * component(a, u_[a] + x);
      ends.before[a] = here - travel;
      ends.after[a] = here + travel;
    }
    return ends;
  }

 private:
  HWY_INLINE Vec component(int axis, const float* u) const {
    if (axis == stagger_) return load(u);
    const Vec this_cell = load(u) + load(u + step_[axis]);
    if (stagger_ == centred) return splat(0.5F) * this_cell;
    const float* behind = u - step_[stagger_];
    return splat(0.25F) * (this_cell + load(behind) + load(behind + step_[axis]));
  }

  std::array<const float*, 3> u_;
  Strides step_;
  float duration_;
  int stagger_;
  vec3 start_;
};

class Decay {
 public:
  Decay(const AdvectionOptions& options, int stagger)
      : kept_(options.retention),
        added_(stagger == centred ? 0 : (1 - options.retention) * options.ambient[stagger]),
        cutoff_(options.cutoff) {}

  HWY_INLINE Vec operator()(Vec value) const {
    const Vec decayed = hn::MulAdd(value, splat(kept_), splat(added_));
    return hn::IfThenZeroElse(hn::Abs(decayed) < splat(cutoff_), decayed);
  }

 private:
  float kept_;
  float added_;
  float cutoff_;
};

Box sample_range(const Field& field, const OpenSides& open) {
  Box range = field.samples();
  for (int axis = 0; axis < field.grid().dim(); ++axis) {
    if (open[axis][0]) --range.lo[axis];
    if (open[axis][1]) ++range.hi[axis];
  }
  return range;
}

template <int D>
void trace_back(const Field& from, const FaceField& velocity, const Span span,
                const AdvectionOptions& options, const Decay decay, Field& to) {
  const Paths<D> paths(velocity, options.duration, from.stagger(), span.start);
  const Sampler<D> old(from, sample_range(from, options.open));
  float* out = &to[span.start];
  for (int x = 0; x < span.length; x += lanes) {
    store(decay(old.around(paths.at(x).before).interpolated()), out + x, span.length - x);
  }
}

template <int D>
void correct(const Field& from, const Field& first_pass, const FaceField& velocity, const Span span,
             const AdvectionOptions& options, const Decay decay, Field& to) {
  const Paths<D> paths(velocity, options.duration, from.stagger(), span.start);
  const Sampler<D> old(from, sample_range(from, options.open));
  const Sampler<D> moved(first_pass, from.samples());
  const float* original = &from[span.start];
  const float* estimate = &first_pass[span.start];
  float* out = &to[span.start];
  for (int x = 0; x < span.length; x += lanes) {
    const auto [before, after] = paths.at(x);
    const auto [least, most] = old.around(before).range();
    // In clear air, which is much of a scalar's region, the clamp leaves no choice.
    if (hn::AllTrue(Floats{}, least == most)) {
      store(decay(least), out + x, span.length - x);
      continue;
    }
    // A point that has left the grid cannot be traced back, so it keeps the first pass's value.
    const Vec error = hn::IfThenElseZero(moved.covers(after),
                                         load(original + x) - moved.around(after).interpolated());
    const Vec corrected = hn::MulAdd(error, splat(0.5F), load(estimate + x));
    store(decay(hn::Clamp(corrected, least, most)), out + x, span.length - x);
  }
}

/// Advects `count` fields together, span by span, while the span's velocities are in cache.
void advect_fields(const Field* from, int count, const FaceField& velocity, const Region& region,
                   const AdvectionOptions& options, Field* scratch, Field* to) {
  const auto for_each_span = [&](const auto& kernel) {
    region.for_each([&](const Span& whole) {
      for (int i = 0; i < count; ++i) {
        const Span span = whole.clipped(from[i].samples());
        if (span.length > 0) kernel(i, span, Decay(options, from[i].stagger()));
      }
    });
  };
  with_dimension(velocity.dim(), [&](auto dim) {
    if (options.scheme == Advection::semi_lagrangian) {
      for_each_span([&](int i, const Span& span, const Decay& decay) {
        trace_back<dim()>(from[i], velocity, span, options, decay, to[i]);
      });
      return;
    }
    for_each_span([&](int i, const Span& span, const Decay&) {
      trace_back<dim()>(from[i], velocity, span, options, Decay({}, centred), scratch[i]);
    });
    for_each_span([&](int i, const Span& span, const Decay& decay) {
      correct<dim()>(from[i], scratch[i], velocity, span, options, decay, to[i]);
    });
  });
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(advect_fields);

void advect(const Field& from, const FaceField& velocity, const Region& region,
            const AdvectionOptions& options, Field& scratch, Field& to) {
  HWY_DYNAMIC_DISPATCH(advect_fields)(&from, 1, velocity, region, options, &scratch, &to);
}

void advect(const FaceField& from, const FaceField& velocity, const Region& region,
            const AdvectionOptions& options, FaceField& scratch, FaceField& to) {
  const auto kernel = HWY_DYNAMIC_DISPATCH(advect_fields);
  kernel(from.begin(), from.dim(), velocity, region, options, scratch.begin(), to.begin());
}

}  // namespace billow
#endif
