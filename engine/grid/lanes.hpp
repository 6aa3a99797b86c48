// Shorthands for the Highway SIMD library. A kernel file is compiled once for each instruction set,
// and so is this header, which is why its include guard toggles. A kernel file has this shape:
//
//   #define HWY_TARGET_INCLUDE "its/own/path.cpp"
//   #include <hwy/foreach_target.h>
//   #include "grid/lanes.hpp"
//   ... kernels, in namespace billow::HWY_NAMESPACE ...
//   #if HWY_ONCE
//   ... the public functions, which pick the best kernel for this processor ...
#if defined(BILLOW_GRID_LANES_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef BILLOW_GRID_LANES_HPP
#undef BILLOW_GRID_LANES_HPP
#else
#define BILLOW_GRID_LANES_HPP
#endif

#include <hwy/highway.h>

#include "grid/grid.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, widest_vector>;
using Ints = hn::RebindToSigned<Floats>;
using Vec = hn::Vec<Floats>;
using IntVec = hn::Vec<Ints>;
using Mask = hn::Mask<Floats>;

inline constexpr int lanes = static_cast<int>(hn::MaxLanes(Floats{}));

HWY_INLINE Vec zero() { return hn::Zero(Floats{}); }
HWY_INLINE Vec splat(float value) { return hn::Set(Floats{}, value); }
HWY_INLINE Mask first_lanes(int count) { return hn::FirstN(Floats{}, count); }
HWY_INLINE float sum_of(Vec v) { return hn::GetLane(hn::SumOfLanes(Floats{}, v)); }
HWY_INLINE Vec lerp(Vec a, Vec b, Vec t) { return hn::MulAdd(b - a, t, a); }

/// Reads whole vectors: a field's padding makes that safe past the end of any row.
HWY_INLINE Vec load(const float* from) { return hn::LoadU(Floats{}, from); }

/// Writes no more than the `remaining` values of a row.
HWY_INLINE void store(Vec v, float* to, int remaining) {
  if (HWY_LIKELY(remaining >= lanes)) {
    hn::StoreU(v, Floats{}, to);
  } else {
    hn::BlendedStore(v, first_lanes(remaining), Floats{}, to);
  }
}

/// Zeroes the lanes past the `remaining` values of a row, before a reduction.
HWY_INLINE Vec trimmed(Vec v, int remaining) {
  return HWY_LIKELY(remaining >= lanes) ? v : hn::IfThenElseZero(first_lanes(remaining), v);
}

/// Finds the largest magnitude. Compared as integers, infinities and NaNs are the largest values,
/// so they are never missed.
class Peak {
 public:
  HWY_INLINE Peak() : bits_(hn::Zero(Ints{})) {}
  HWY_INLINE void add(Vec v) { bits_ = hn::Max(bits_, hn::BitCast(Ints{}, hn::Abs(v))); }
  HWY_INLINE float value() const {
    return hn::GetLane(hn::BitCast(Floats{}, hn::MaxOfLanes(Ints{}, bits_)));
  }

 private:
  IntVec bits_;
};

}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
