#include "transfer/seam_system.hpp"

#include "core/error.hpp"
#include "grid/calculus.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "transfer/seam_system.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

/// A block is one vector, or several on processors with narrow ones.
using Part = hn::CappedTag<float, SeamBlock::width>;
using PartVec = hn::Vec<Part>;
constexpr int part_lanes = static_cast<int>(hn::MaxLanes(Part{}));

HWY_INLINE PartVec get(const float* from) { return hn::LoadU(Part{}, from); }
HWY_INLINE void put(PartVec v, float* to) { hn::StoreU(v, Part{}, to); }
HWY_INLINE PartVec all(float value) { return hn::Set(Part{}, value); }

/// One vector of cells: where it is on the grid, and where its first component is when packed.
struct Place {
  Index cell;
  Index packed;
  const SeamBlock& block;
  int lane;

  Index of(int axis) const { return packed + Index{axis} * SeamBlock::width; }

  HWY_INLINE PartVec if_free(int axis, PartVec value) const {
    const std::array<std::uint8_t, 8> bits{static_cast<std::uint8_t>(block.free[axis] >> lane)};
    return hn::IfThenElseZero(hn::LoadMaskBits(Part{}, bits.data()), value);
  }
};

/// Sums `kernel(place)` over the blocks.
template <int D, class Kernel>
double over_blocks(std::span<const SeamBlock> blocks, const Kernel& shared_kernel) {
  const auto chunk = [&](int begin, int end) HWY_ATTR {
    const Kernel kernel = shared_kernel;  // A local copy stays in registers across stores.
    PartVec sum = all(0);
    for (int i = begin; i < end; ++i) {
      for (int lane = 0; lane < SeamBlock::width; lane += part_lanes) {
        const Index packed = Index{i} * D * SeamBlock::width + lane;
        sum += kernel(Place{blocks[i].index + lane, packed, blocks[i], lane});
      }
    }
    return double{hn::GetLane(hn::SumOfLanes(Part{}, sum))};
  };
  return parallel_fold<double>(static_cast<int>(blocks.size()), 1024, chunk, std::plus<>{});
}

template <int D, class Pointers>
HWY_INLINE PartVec divergence(const Pointers& u, const Strides& step, Index cell) {
  PartVec sum = get(u[0] + cell + 1) - get(u[0] + cell);
  for (int a = 1; a < D; ++a) sum += get(u[a] + cell + step[a]) - get(u[a] + cell);
  return sum;
}

template <int D>
SeamSystem::Outcome solve_in(std::span<const SeamBlock> blocks, float gamma, float tolerance,
                             const Region& around, FaceField& work, FaceField& detail,
                             const std::array<float*, 3>& packed) {
  constexpr int most_iterations = 2000;
  const Strides step = detail.grid().strides();
  const auto u = detail.pointers();
  const auto p = work.pointers();  // The misfit at first, then CG's direction.
  float* residual = packed[0];
  float* product = packed[1];
  float* change = packed[2];

  // residual = curlᵀ misfit − γ divᵀ div U
  double norm = over_blocks<D>(blocks, [=](const Place& at) HWY_ATTR {
    std::array<PartVec, D> r;
    const PartVec here = divergence<D>(u, step, at.cell);
    for (int a = 0; a < D; ++a)
      r[a] = all(gamma) * (here - divergence<D>(u, step, at.cell - step[a]));
    for (int pair = 0; pair < pair_count(D); ++pair) {
      const auto [a, b] = axis_pairs[pair];
      const float* misfit = p[pair] + at.cell;
      r[a] += get(misfit + step[b]) - get(misfit);
      r[b] -= get(misfit + step[a]) - get(misfit);
    }
    PartVec squares = all(0);
    for (int a = 0; a < D; ++a) {
      const PartVec value = at.if_free(a, r[a]);
      put(value, residual + at.of(a));
      put(all(0), change + at.of(a));
      squares = hn::MulAdd(value, value, squares);
    }
    return squares;
  });
  require_finite(norm, "the detail on the seams");
  clear(work, around);

  SeamSystem::Outcome outcome;
  const double goal = norm * tolerance * tolerance;
  float length = 0;
  float kept = 0;
  for (; norm > goal && outcome.iterations < most_iterations; ++outcome.iterations) {
    // The last iteration's step is taken here, where its direction is read anyway.
    over_blocks<D>(blocks, [=](const Place& at) HWY_ATTR {
      for (int a = 0; a < D; ++a) {
        const PartVec direction = get(p[a] + at.cell);
        put(hn::MulAdd(all(length), direction, get(change + at.of(a))), change + at.of(a));
        put(hn::MulAdd(all(kept), direction, get(residual + at.of(a))), p[a] + at.cell);
      }
      return all(0);
    });
    // curlᵀ curl + divᵀ div is the plain Laplacian, which leaves (γ − 1) divᵀ div to add.
    const double curvature = over_blocks<D>(blocks, [=](const Place& at) HWY_ATTR {
      const PartVec here = divergence<D>(p, step, at.cell);
      std::array<PartVec, D> result;
      PartVec dot = all(0);
      for (int a = 0; a < D; ++a) {
        const float* face = p[a] + at.cell;
        PartVec around_face = get(face - 1) + get(face + 1);
        for (int b = 1; b < D; ++b) around_face += get(face - step[b]) + get(face + step[b]);
        const PartVec slope = divergence<D>(p, step, at.cell - step[a]) - here;
        const PartVec laplacian = hn::MulSub(all(2 * D), get(face), around_face);
        result[a] = at.if_free(a, hn::MulAdd(all(gamma - 1), slope, laplacian));
        dot = hn::MulAdd(result[a], get(face), dot);
      }
      for (int a = 0; a < D; ++a) put(result[a], product + at.of(a));
      return dot;
    });
    length = curvature > 0 ? static_cast<float>(norm / curvature) : 0;
    if (length == 0) break;  // Only rounding error is left.
    outcome.energy_drop += length * norm;
    const double next_norm = over_blocks<D>(blocks, [=](const Place& at) HWY_ATTR {
      PartVec squares = all(0);
      for (int a = 0; a < D; ++a) {
        const PartVec r =
            hn::NegMulAdd(all(length), get(product + at.of(a)), get(residual + at.of(a)));
        put(r, residual + at.of(a));
        squares = hn::MulAdd(r, r, squares);
      }
      return squares;
    });
    kept = static_cast<float>(next_norm / norm);
    norm = next_norm;
  }

  over_blocks<D>(blocks, [=](const Place& at) HWY_ATTR {
    for (int a = 0; a < D; ++a) {
      const PartVec total = hn::MulAdd(all(length), get(p[a] + at.cell), get(change + at.of(a)));
      put(get(u[a] + at.cell) + at.if_free(a, total), u[a] + at.cell);
    }
    return all(0);
  });
  return outcome;
}

SeamSystem::Outcome solve(std::span<const SeamBlock> blocks, float gamma, float tolerance,
                          const Region& around, FaceField& work, FaceField& detail,
                          const std::array<float*, 3>& packed) {
  return with_dimension(detail.dim(), [&](auto dim) {
    return solve_in<dim()>(blocks, gamma, tolerance, around, work, detail, packed);
  });
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(solve);

SeamSystem::Outcome SeamSystem::solve(std::span<const SeamBlock> blocks, float gamma,
                                      float tolerance, const Region& around, FaceField& work,
                                      FaceField& detail) {
  const std::size_t values = blocks.size() * detail.dim() * SeamBlock::width;
  for (std::vector<float>* vector : {&residual_, &product_, &change_}) vector->resize(values);
  const std::array packed{residual_.data(), product_.data(), change_.data()};
  return HWY_DYNAMIC_DISPATCH(solve)(blocks, gamma, tolerance, around, work, detail, packed);
}

}  // namespace billow
#endif
