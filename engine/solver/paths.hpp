// What the kernels of advection share: the paths of a row's samples, and reading a field at their
// ends. Like grid/lanes.hpp, it is compiled once for each instruction set.

#if defined(BILLOW_SOLVER_PATHS_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef BILLOW_SOLVER_PATHS_HPP
#undef BILLOW_SOLVER_PATHS_HPP
#else
#define BILLOW_SOLVER_PATHS_HPP
#endif

#include <array>

#include "grid/lanes.hpp"
#include "solver/advection.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {

// Following a path and reading the field at its end is one long chain of dependent instructions.
// So each link has a loop of its own over a stretch of a row, in which the processor can overlap
// the vectors.
inline constexpr int longest_stretch = 128;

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
    if (stagger == centred) {
      write(0.5F, [=](int x) HWY_ATTR { return load(u + x) + load(ahead + x); });
    } else if (axis == stagger) {
      write(1, [=](int x) HWY_ATTR { return load(u + x); });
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

/// The ends of the paths of a stretch, at which fields are read between its samples.
template <int D>
class Ends {
 public:
  /// `sign` is −1 for where the samples come from, and 1 for where they go. Ends are kept within
  /// the samples of `range`. For paths of cells that end in a field of faces, `to_faces` is that
  /// field's stagger.
  HWY_INLINE Ends(const Grid& grid, const Box& range, const Span span, const Paths<D>& paths,
                  float sign, int to_faces = centred)
      : step_(grid.strides()) {
    std::array<Vec, D> first;
    std::array<Vec, D> last;
    std::array<Vec, D> here;
    for (int a = 0; a < D; ++a) {
      first[a] = splat(static_cast<float>(range.lo[a]));
      last[a] = splat(static_cast<float>(range.hi[a] - 1));
      here[a] = splat(static_cast<float>(span.start[a]) + (a == to_faces ? 0.5F : 0));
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

  HWY_INLINE Vec interpolated(const Field& field, int x) const {
    const auto [values] = sides<1>(field, x, [&](const Rows& rows, const auto& spread) HWY_ATTR {
      return std::array{blended(rows, x, spread)};
    });
    return lerp(values[0], values[1], load(&fractions_[0][x]));
  }

  /// Returns the least and the greatest of the samples around each end.
  HWY_INLINE std::array<Vec, 2> range(const Field& field, int x) const {
    const auto [least, most] = sides<2>(field, x, [](const Rows& rows, const auto&) HWY_ATTR {
      return std::array{least_of(rows), most_of(rows)};
    });
    return {hn::Min(least[0], least[1]), hn::Max(most[0], most[1])};
  }

  /// Returns all three, for the same loads.
  HWY_INLINE std::array<Vec, 3> interpolated_and_range(const Field& field, int x) const {
    const auto [values, least, most] =
        sides<3>(field, x, [&](const Rows& rows, const auto& spread) HWY_ATTR {
          return std::array{blended(rows, x, spread), least_of(rows), most_of(rows)};
        });
    return {lerp(values[0], values[1], load(&fractions_[0][x])), hn::Min(least[0], least[1]),
            hn::Max(most[0], most[1])};
  }

 private:
  /// Samples from the rows around each end, with y fastest.
  using Rows = std::array<Vec, D == 3 ? 4 : 2>;

  static HWY_INLINE Vec least_of(const Rows& r) {
    if constexpr (D == 3) return hn::Min(hn::Min(r[0], r[1]), hn::Min(r[2], r[3]));
    return hn::Min(r[0], r[1]);
  }
  static HWY_INLINE Vec most_of(const Rows& r) {
    if constexpr (D == 3) return hn::Max(hn::Max(r[0], r[1]), hn::Max(r[2], r[3]));
    return hn::Max(r[0], r[1]);
  }

  /// `spread` takes a value for each end to the lanes in which `rows` have that end's samples.
  template <class Spread>
  HWY_INLINE Vec blended(const Rows& r, int x, const Spread& spread) const {
    const Vec upward = spread(load(&fractions_[1][x]));
    if constexpr (D == 3) {
      const Vec in_depth = spread(load(&fractions_[2][x]));
      return lerp(lerp(r[0], r[2], in_depth), lerp(r[1], r[3], in_depth), upward);
    }
    return lerp(r[0], r[1], upward);
  }

  /// `reduce(rows, spread)` makes `Count` values of the rows. They are returned for both sides.
  template <std::size_t Count, class Reduce>
  HWY_INLINE std::array<Sides, Count> sides(const Field& field, int x, const Reduce& reduce) const {
    const std::int32_t* indices = &indices_[x];
    const auto rows_by = [data = field.data(), this](const auto& read) HWY_ATTR {
      Rows rows;
      for (std::size_t i = 0; i < rows.size(); ++i)
        rows[i] = read(data + i % 2 * step_[1] + i / 2 * step_[2]);
      return rows;
    };
    std::array<Sides, Count> result;
#if HWY_TARGET != HWY_SCALAR
    // In a smooth flow the ends lie in a run of consecutive cells, which one load reads.
    if (!hn::AllTrue(
            Ints{}, hn::Load(Ints{}, indices) - hn::Iota(Ints{}, 0) == hn::Set(Ints{}, *indices))) {
      const Floats tag;
      const auto front =
          reduce(rows_by([&](const float* row) HWY_ATTR { return load_pairs(tag, row, indices); }),
                 [&](Vec t) HWY_ATTR { return hn::InterleaveLower(tag, t, t); });
      const auto back = reduce(
          rows_by([&](const float* row) HWY_ATTR { return load_pairs(tag, row, indices + 2); }),
          [&](Vec t) HWY_ATTR { return hn::InterleaveUpper(tag, t, t); });
      for (std::size_t i = 0; i < Count; ++i) {
        const Vec even = hn::InterleaveLower(tag, front[i], back[i]);
        const Vec odd = hn::InterleaveUpper(tag, front[i], back[i]);
        result[i] = {hn::InterleaveLower(tag, even, odd), hn::InterleaveUpper(tag, even, odd)};
      }
      return result;
    }
#endif
    for (int side = 0; side < 2; ++side) {
      const auto reduced =
          reduce(rows_by([&](const float* row) HWY_ATTR { return load(row + *indices + side); }),
                 [](Vec t) HWY_ATTR { return t; });
      for (std::size_t i = 0; i < Count; ++i) result[i][side] = reduced[i];
    }
    return result;
  }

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

inline Box sample_range(const Field& field, const OpenSides& open) {
  Box range = field.samples();
  for (int axis = 0; axis < field.grid().dim(); ++axis) {
    if (open[axis][0]) --range.lo[axis];
    if (open[axis][1]) ++range.hi[axis];
  }
  return range;
}

/// Calls `visit` for each stretch of `span`.
template <class Visit>
HWY_INLINE void for_each_stretch(Span span, const Visit& visit) {
  for (; span.length > 0;
       span = {span.start + longest_stretch * unit(0), span.length - longest_stretch})
    visit(Span{span.start, std::min(span.length, longest_stretch)});
}

}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
