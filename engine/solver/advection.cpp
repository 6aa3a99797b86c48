#include "solver/advection.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/advection.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

// Following a path and reading the field at its end is one long chain of dependent instructions.
// So each link has a loop of its own over a stretch of a row, in which the processor can overlap
// the vectors.
constexpr int longest_stretch = 128;

template <class T>
struct alignas(64) PerSample : std::array<T, longest_stretch> {};

/// How far the samples of a stretch travel along each axis.
template <int D>
using Paths = std::array<PerSample<float>, D>;

template <int D>
HWY_INLINE void find_paths(const FaceField& velocity, float duration, int stagger, const Span span,
                           Paths<D>& paths) {
  const Strides step = velocity.grid().strides();
  for (int axis = 0; axis < D; ++axis) {
    const float* u = &velocity[axis][span.start];
    const float* ahead = u + step[axis];
    const auto write = [&](float weight, const auto& sum_at) HWY_ATTR {
      const Vec scale = splat(weight * duration);
#pragma GCC unroll 1
      for (int x = 0; x < span.length; x += lanes)
        hn::Store(scale * sum_at(x), Floats{}, &paths[axis][x]);
    };
    if (axis == stagger) {
      write(1, [=](int x) HWY_ATTR { return load(u + x); });
    } else if (stagger == centred) {
      write(0.5F, [=](int x) HWY_ATTR { return load(u + x) + load(ahead + x); });
    } else {
      write(0.25F, [=, back = step[stagger]](int x) HWY_ATTR {
        return load(u + x) + load(ahead + x) + load(u + x - back) + load(ahead + x - back);
      });
    }
  }
}

/// Converts whole numbers below 2²². `ConvertTo` would spend three more instructions on overflow.
HWY_INLINE IntVec to_ints(Vec whole) {
  const Vec units_in_last_place = splat(1.5F * (1 << 23));
  return hn::BitCast(Ints{}, whole + units_in_last_place) -
         hn::BitCast(Ints{}, units_in_last_place);
}

/// The values on the lower and on the upper side of cells along x.
using Sides = std::array<Vec, 2>;

#if HWY_TARGET != HWY_SCALAR
/// Loads a value and its upper neighbour into each pair of lanes, for the first two `indices` of
/// every four. Plain loads are faster than the processor's own gather.
template <class Tag>
HWY_INLINE hn::Vec<Tag> load_pairs(Tag tag, const float* data, const std::int32_t* indices) {
  constexpr int count = hn::MaxLanes(Tag{});
  if constexpr (count == 2) {
    return hn::LoadU(tag, data + *indices);
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(tag, load_pairs(half, data, indices + (count == 4 ? 1 : count / 2)),
                       load_pairs(half, data, indices));
  }
}
#endif

/// The ends of the paths of a stretch, at which a field is read between its samples.
template <int D>
class Ends {
 public:
  /// `sign` is −1 for where the samples come from, and 1 for where they go. Ends are kept within
  /// the samples of `range`.
  HWY_INLINE Ends(const Field& field, const Box& range, const Span span, const Paths<D>& paths,
                  float sign)
      : data_(field.data()), step_(field.grid().strides()) {
    std::array<Vec, D> first;
    std::array<Vec, D> last;
    std::array<Vec, D> here;
    for (int a = 0; a < D; ++a) {
      first[a] = splat(static_cast<float>(range.lo[a]));
      last[a] = splat(static_cast<float>(range.hi[a] - 1));
      here[a] = splat(static_cast<float>(span.start[a]));
    }
    here[0] += hn::Iota(Floats{}, 0);
    const std::array<IntVec, 2> steps{hn::Set(Ints{}, static_cast<std::int32_t>(step_[1])),
                                      hn::Set(Ints{}, static_cast<std::int32_t>(step_[2]))};
    for (int x = 0; x < span.length; x += lanes, here[0] += splat(lanes)) {
      IntVec index = hn::Zero(Ints{});
      Mask inside = first_lanes(lanes);
      for (int a = 0; a < D; ++a) {
        const Vec end = hn::MulAdd(splat(sign), load(&paths[a][x]), here[a]);
        const Vec clamped = hn::Clamp(end, first[a], last[a]);
        const Vec cell = hn::Min(hn::Floor(clamped), last[a] - splat(1));
        hn::Store(clamped - cell, Floats{}, &fractions_[a][x]);
        index += a == 0 ? to_ints(cell) : to_ints(cell) * steps[a - 1];
        inside = hn::And(inside, end == clamped);
      }
      hn::Store(index, Ints{}, &indices_[x]);
      if (sign > 0) hn::Store(hn::VecFromMask(Floats{}, inside), Floats{}, &inside_[x]);
    }
  }

  /// Whether the ends that lie ahead needed no clamping.
  HWY_INLINE Mask are_inside(int x) const { return hn::MaskFromVec(load(&inside_[x])); }

  HWY_INLINE Vec interpolated(int x) const {
    const auto [lower, upper] = sides(x, [&](Vec a, Vec b, int axis, auto spread) HWY_ATTR {
      return lerp(a, b, spread(load(&fractions_[axis][x])));
    });
    return lerp(lower, upper, load(&fractions_[0][x]));
  }

  /// Returns the least and the greatest of the samples around each end.
  HWY_INLINE std::array<Vec, 2> range(int x) const {
    const Sides least = sides(x, [](Vec a, Vec b, int, auto) HWY_ATTR { return hn::Min(a, b); });
    const Sides most = sides(x, [](Vec a, Vec b, int, auto) HWY_ATTR { return hn::Max(a, b); });
    return {hn::Min(least[0], least[1]), hn::Max(most[0], most[1])};
  }

 private:
  /// Joins the rows of samples around each end, along z and then along y. `spread` takes a value
  /// for each end to the lanes in which `read` puts that end's samples.
  template <class Join, class Read, class Spread>
  HWY_INLINE Vec joined(const Join& join, const Read& read, const Spread& spread) const {
    const auto in_depth = [&](const float* row) HWY_ATTR {
      if constexpr (D == 3) return join(read(row), read(row + step_[2]), 2, spread);
      return read(row);
    };
    return join(in_depth(data_), in_depth(data_ + step_[1]), 1, spread);
  }

  template <class Join>
  HWY_INLINE Sides sides(int x, const Join& join) const {
    const std::int32_t* indices = &indices_[x];
    const auto side = [&](int shift) HWY_ATTR {
      return joined(
          join, [&](const float* row) HWY_ATTR { return load(row + *indices + shift); },
          [](Vec t) HWY_ATTR { return t; });
    };
#if HWY_TARGET != HWY_SCALAR
    // In a smooth flow the ends lie in a run of consecutive cells, which one load reads.
    if (!hn::AllTrue(
            Ints{}, hn::Load(Ints{}, indices) - hn::Iota(Ints{}, 0) == hn::Set(Ints{}, *indices))) {
      const Floats tag;
      const Vec front = joined(
          join, [&](const float* row) HWY_ATTR { return load_pairs(tag, row, indices); },
          [&](Vec t) HWY_ATTR { return hn::InterleaveLower(tag, t, t); });
      const Vec back = joined(
          join, [&](const float* row) HWY_ATTR { return load_pairs(tag, row, indices + 2); },
          [&](Vec t) HWY_ATTR { return hn::InterleaveUpper(tag, t, t); });
      const Vec even = hn::InterleaveLower(tag, front, back);
      const Vec odd = hn::InterleaveUpper(tag, front, back);
      return {hn::InterleaveLower(tag, even, odd), hn::InterleaveUpper(tag, even, odd)};
    }
#endif
    return {side(0), side(1)};
  }

  const float* data_;
  Strides step_;
  PerSample<std::int32_t> indices_;
  std::array<PerSample<float>, D> fractions_;
  PerSample<float> inside_;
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
void trace_back(const Field& from, const Box& range, const Paths<D>& paths, const Span span,
                const Decay decay, Field& to) {
  const Ends<D> before(from, range, span, paths, -1);
  float* out = &to[span.start];
  for (int x = 0; x < span.length; x += lanes)
    store(decay(before.interpolated(x)), out + x, span.length - x);
}

template <int D>
void correct(const Field& from, const Box& range, const Field& first_pass, const Paths<D>& paths,
             const Span span, const Decay decay, Field& to) {
  const Ends<D> before(from, range, span, paths, -1);
  const Ends<D> after(first_pass, from.samples(), span, paths, 1);
  const float* original = &from[span.start];
  const float* estimate = &first_pass[span.start];
  float* out = &to[span.start];
  for (int x = 0; x < span.length; x += lanes) {
    const auto [least, most] = before.range(x);
    // In clear air, which is much of a scalar's region, the clamp leaves no choice.
    if (hn::AllTrue(Floats{}, least == most)) {
      store(decay(least), out + x, span.length - x);
      continue;
    }
    // A point that has left the grid cannot be traced back, so it keeps the first pass's value.
    const Vec error =
        hn::IfThenElseZero(after.are_inside(x), load(original + x) - after.interpolated(x));
    const Vec corrected = hn::MulAdd(error, splat(0.5F), load(estimate + x));
    store(decay(hn::Clamp(corrected, least, most)), out + x, span.length - x);
  }
}

/// Advects `count` fields together, span by span, while the span's velocities are in cache.
template <int D>
void advect_in(const Field* from, int count, const FaceField& velocity, const Region& region,
               const AdvectionOptions& options, Field* scratch, Field* to) {
  std::array<Box, 3> samples;
  std::array<Box, 3> ranges;
  for (int i = 0; i < count; ++i) {
    samples[i] = from[i].samples();
    ranges[i] = sample_range(from[i], options.open);
  }
  const auto for_each_stretch = [&](const auto& kernel) HWY_ATTR {
    region.for_each([&](const Span& whole) HWY_ATTR {
      for (int i = 0; i < count; ++i) {
        for (Span rest = whole.clipped(samples[i]); rest.length > 0;
             rest = {rest.start + longest_stretch * unit(0), rest.length - longest_stretch}) {
          const Span stretch{rest.start, std::min(rest.length, longest_stretch)};
          Paths<D> paths;
          find_paths<D>(velocity, options.duration, from[i].stagger(), stretch, paths);
          kernel(i, paths, stretch);
        }
      }
    });
  };
  const bool corrects = options.scheme == Advection::maccormack;
  for_each_stretch([&](int i, const Paths<D>& paths, const Span& stretch) {
    trace_back<D>(from[i], ranges[i], paths, stretch,
                  corrects ? Decay({}, centred) : Decay(options, from[i].stagger()),
                  corrects ? scratch[i] : to[i]);
  });
  if (!corrects) return;
  for_each_stretch([&](int i, const Paths<D>& paths, const Span& stretch) {
    correct<D>(from[i], ranges[i], scratch[i], paths, stretch, Decay(options, from[i].stagger()),
               to[i]);
  });
}

void advect_fields(const Field* from, int count, const FaceField& velocity, const Region& region,
                   const AdvectionOptions& options, Field* scratch, Field* to) {
  (velocity.dim() == 2 ? advect_in<2> : advect_in<3>)(from, count, velocity, region, options,
                                                      scratch, to);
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
