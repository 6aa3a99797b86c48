#include "grid/calculus.hpp"
#include "methods/transfer/seams/boundary_patches.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/transfer/seams/boundary_votes.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

/// Each row gathers the votes for it, so no two threads write to one place. K is the number of
/// components of vorticity.
template <int K>
float vote_along(const BoundaryPatches& patches, const FaceField& detail, const Vorticity& source,
                 const Span span, FaceField& misfit) {
  const Box shape = patches.shape();
  // The values a vote may touch. Always taking this many spares a branch that cannot be predicted.
  const int reach = K * shape.size().x + lanes - 1;
  const int padded = K * (span.length + lanes) + reach;
  RowBuffer<float, K> own;
  RowBuffer<float, K> sums;
  RowBuffer<float, K> squares;
  RowBuffer<float, 1> votes;
  vorticity_row(detail, span, own.data());
  std::fill_n(own.data() + K * span.length, padded - K * span.length, 0.0F);
  std::fill_n(sums.data(), padded, 0.0F);
  std::fill_n(squares.data(), padded, 0.0F);
  std::fill_n(votes.data(), span.length + lanes, 0.0F);

  const Box centres{span.start - shape.hi + 1, span.start - shape.lo + 1};
  const Box rows = centres.clipped(detail.grid().cells());
  for (int z = rows.lo.z; z < rows.hi.z; ++z) {
    for (int y = rows.lo.y; y < rows.hi.y; ++y) {
      for (const BoundaryPatches::Entry& entry : patches.on_row({0, y, z})) {
        const int begin = std::max(entry.centre.x + shape.lo.x - span.start.x, 0);
        const int end = std::min(entry.centre.x + shape.hi.x - span.start.x, span.length);
        if (begin >= end) continue;
        ++votes[begin];  // Only the changes in the count, for now.
        --votes[end];
        // Neighbouring patches overlap. Adding to the same aligned vectors lets the processor hand
        // each store on to the next load, which it cannot do if they overlap in part.
        const int first = K * begin / lanes * lanes;
        const float* match =
            source.at(span.start + entry.offset + ivec3(begin, 0, 0)) + (first - K * begin);
        const IntVec length = hn::Set(Ints{}, K * (end - begin));
        IntVec place = hn::Iota(Ints{}, 0) + hn::Set(Ints{}, first - K * begin);
        for (int i = first; i < first + reach;
             i += lanes, match += lanes, place += hn::Set(Ints{}, lanes)) {
          const auto covered = hn::AndNot(place < hn::Zero(Ints{}), place < length);
          const Vec difference =
              hn::IfThenElseZero(hn::RebindMask(Floats{}, covered), load(match) - load(&own[i]));
          store(load(&sums[i]) + difference, &sums[i], lanes);
          store(hn::MulAdd(difference, difference, load(&squares[i])), &squares[i], lanes);
        }
      }
    }
  }
  for (int x = 1; x < span.length; ++x) votes[x] += votes[x - 1];

  const auto out = misfit.pointers(misfit.grid().index(span.start));
  Vec energy = zero();
  for (int x = 0; x < span.length; x += lanes) {
    const Vec share = splat(1) / hn::Max(load(&votes[x]), splat(1));
    std::array<Vec, K> sum;
    std::array<Vec, K> square;
    if constexpr (K == 1) {
      sum[0] = load(&sums[x]);
      square[0] = load(&squares[x]);
    } else {
      hn::LoadInterleaved3(Floats{}, &sums[Index{K} * x], sum[0], sum[1], sum[2]);
      hn::LoadInterleaved3(Floats{}, &squares[Index{K} * x], square[0], square[1], square[2]);
    }
    for (int k = 0; k < K; ++k) {
      store(share * sum[k], out[k] + x, span.length - x);
      energy = hn::MulAdd(share, square[k], energy);
    }
  }
  return sum_of(energy);
}

float vote_span(const BoundaryPatches& patches, const FaceField& detail, const Vorticity& source,
                const Span& span, FaceField& misfit) {
  return source.components() == 1 ? vote_along<1>(patches, detail, source, span, misfit)
                                  : vote_along<3>(patches, detail, source, span, misfit);
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(vote_span);

double BoundaryPatches::vote(const FaceField& detail, const Vorticity& source, const Region& region,
                             FaceField& misfit) const {
  const Box edges{grid_.each_axis(1), grid_.size()};
  return region.fold<double>([&](const Span& whole) {
    const Span span = whole.clipped(edges);
    if (span.length < whole.length) {
      for (int k = 0; k < source.components(); ++k)
        std::fill_n(&misfit[k][whole.start], whole.length, 0.0F);
    }
    return span.length > 0 ? HWY_DYNAMIC_DISPATCH(vote_span)(*this, detail, source, span, misfit)
                           : 0;
  });
}

}  // namespace billow
#endif
