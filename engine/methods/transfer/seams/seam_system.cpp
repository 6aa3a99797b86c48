#include "methods/transfer/seams/seam_system.hpp"

#include <hwy/cache_control.h>

#include <glm/vec2.hpp>

#include "core/error.hpp"
#include "grid/calculus.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/transfer/seams/seam_system.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

/// A block is one vector, or several on processors with narrow ones.
using Part = hn::CappedTag<float, SeamBlock::width>;
using PartVec = hn::Vec<Part>;
constexpr int part_lanes = static_cast<int>(hn::MaxLanes(Part{}));

/// In blocks. The seams are too broken up for the processor to guess what comes next.
constexpr int prefetch_distance = 24;

HWY_INLINE PartVec get(const float* from) { return hn::LoadU(Part{}, from); }
HWY_INLINE void put(PartVec v, float* to) { hn::StoreU(v, Part{}, to); }
HWY_INLINE PartVec all(float value) { return hn::Set(Part{}, value); }

/// One vector of cells: where it is on the grid, and where its first component is when packed.
struct Place {
  Index cell;
  Index packed;
  Index ahead;  ///< A cell that a later block will need.
  const SeamBlock& block;
  int lane;

  Index of(int axis) const { return packed + Index{axis} * SeamBlock::width; }

  HWY_INLINE PartVec if_free(int axis, PartVec value) const {
    const std::array<std::uint8_t, 8> bits{static_cast<std::uint8_t>(block.free[axis] >> lane)};
    return hn::IfThenElseZero(hn::LoadMaskBits(Part{}, bits.data()), value);
  }
};

/// Two dot products, gathered in one pass.
struct Dots {
  PartVec first;
  PartVec second;
};

/// Calls `kernel(place, dots)` for each vector of the blocks and returns the dots' totals.
template <int D, class Kernel>
glm::dvec2 over_blocks(std::span<const SeamBlock> blocks, const Kernel& shared_kernel) {
  const auto chunk = [&](int begin, int end) HWY_ATTR {
    const Kernel kernel = shared_kernel;  // A local copy stays in registers across stores.
    Dots dots{all(0), all(0)};
    for (const SeamBlock *block = &blocks[begin], *last = &blocks[end - 1]; block <= last;
         ++block, ++begin) {
      const Index ahead = std::min(block + prefetch_distance, last)->index;
      for (int lane = 0; lane < SeamBlock::width; lane += part_lanes) {
        const Index packed = Index{begin} * D * SeamBlock::width + lane;
        kernel(Place{block->index + lane, packed, ahead, *block, lane}, dots);
      }
    }
    return glm::dvec2(hn::GetLane(hn::SumOfLanes(Part{}, dots.first)),
                      hn::GetLane(hn::SumOfLanes(Part{}, dots.second)));
  };
  return parallel_fold<glm::dvec2>(static_cast<int>(blocks.size()), 1024, chunk, std::plus<>{});
}

template <int D, class Pointers>
HWY_INLINE PartVec divergence(const Pointers& u, const Strides& step, Index cell) {
  PartVec sum = get(u[0] + cell + 1) - get(u[0] + cell);
  for (int a = 1; a < D; ++a) sum += get(u[a] + cell + step[a]) - get(u[a] + cell);
  return sum;
}

/// The vectors of conjugate gradients, and the passes over them. The direction is on the grid,
/// where the stencil finds its neighbours; the rest are packed.
template <int D>
struct Passes {
  std::span<const SeamBlock> blocks;
  Strides step;
  float gamma;
  std::array<float*, 3> detail;
  std::array<float*, 3> direction;
  float* residual;
  float* product;
  float* change;

  /// residual = curlᵀ misfit − γ divᵀ div U, with the misfit in `direction`. Returns its square.
  double start() const {
    const auto kernel = [*this](const Place& at, Dots& dots) HWY_ATTR {
      std::array<PartVec, D> r;
      const PartVec here = divergence<D>(detail, step, at.cell);
      for (int a = 0; a < D; ++a)
        r[a] = all(gamma) * (here - divergence<D>(detail, step, at.cell - step[a]));
      for (int pair = 0; pair < pair_count(D); ++pair) {
        const auto [a, b] = axis_pairs[pair];
        const float* misfit = direction[pair] + at.cell;
        r[a] += get(misfit + step[b]) - get(misfit);
        r[b] -= get(misfit + step[a]) - get(misfit);
      }
      for (int a = 0; a < D; ++a) {
        const PartVec value = at.if_free(a, r[a]);
        put(value, residual + at.of(a));
        put(all(0), change + at.of(a));
        dots.first = hn::MulAdd(value, value, dots.first);
      }
    };
    return over_blocks<D>(blocks, kernel).x;
  }

  void follow_residual() const {
    over_blocks<D>(blocks, [*this](const Place& at, Dots&) HWY_ATTR {
      for (int a = 0; a < D; ++a) put(get(residual + at.of(a)), direction[a] + at.cell);
    });
  }

  /// product = A direction. Returns direction · product and product · product.
  /// curlᵀ curl + divᵀ div is the plain Laplacian, which leaves (γ − 1) divᵀ div to add.
  glm::dvec2 multiply() const {
    return over_blocks<D>(blocks, [*this](const Place& at, Dots& dots) HWY_ATTR {
      const Strides s{1, step[1], step[2]};
      const PartVec here = divergence<D>(direction, s, at.cell);
      std::array<PartVec, D> result;
      for (int a = 0; a < D; ++a) {
        hwy::Prefetch(direction[a] + at.ahead + s[D - 1] + SeamBlock::width);
        const float* face = direction[a] + at.cell;
        PartVec around = get(face - 1) + get(face + 1);
        for (int b = 1; b < D; ++b) around += get(face - s[b]) + get(face + s[b]);
        const PartVec slope = divergence<D>(direction, s, at.cell - s[a]) - here;
        const PartVec laplacian = hn::MulSub(all(2 * D), get(face), around);
        result[a] = at.if_free(a, hn::MulAdd(all(gamma - 1), slope, laplacian));
        dots.first = hn::MulAdd(result[a], get(face), dots.first);
        dots.second = hn::MulAdd(result[a], result[a], dots.second);
      }
      for (int a = 0; a < D; ++a) put(result[a], product + at.of(a));
    });
  }

  /// Steps `length` along the direction and then turns it. Returns the new residual's square.
  double advance(float length, float kept) const {
    const auto kernel = [*this, length, kept](const Place& at, Dots& dots) HWY_ATTR {
      for (int a = 0; a < D; ++a) {
        hwy::Prefetch(direction[a] + at.ahead + SeamBlock::width);
        const PartVec p = get(direction[a] + at.cell);
        const PartVec r =
            hn::NegMulAdd(all(length), get(product + at.of(a)), get(residual + at.of(a)));
        put(hn::MulAdd(all(length), p, get(change + at.of(a))), change + at.of(a));
        put(r, residual + at.of(a));
        put(hn::MulAdd(all(kept), p, r), direction[a] + at.cell);
        dots.first = hn::MulAdd(r, r, dots.first);
      }
    };
    return over_blocks<D>(blocks, kernel).x;
  }

  /// Adds the change, and a last step of `length`, to the detail.
  void finish(float length) const {
    over_blocks<D>(blocks, [*this, length](const Place& at, Dots&) HWY_ATTR {
      for (int a = 0; a < D; ++a) {
        const PartVec total =
            hn::MulAdd(all(length), get(direction[a] + at.cell), get(change + at.of(a)));
        put(get(detail[a] + at.cell) + total, detail[a] + at.cell);
      }
    });
  }
};

template <int D>
SeamSystem::Outcome iterate(const Passes<D>& passes, float tolerance, const Region& region,
                            FaceField& misfit) {
  constexpr int most_iterations = 2000;
  double norm = passes.start();
  require_finite(norm, "the detail on the seams");
  clear(misfit, region);
  passes.follow_residual();

  const double goal = norm * tolerance * tolerance;
  SeamSystem::Outcome outcome;
  double length = 0;
  while (true) {
    const glm::dvec2 dots = passes.multiply();
    length = dots.x > 0 ? norm / dots.x : 0;  // Otherwise only rounding error is left.
    outcome.energy_drop += length * norm;
    // Successive residuals are orthogonal, which gives the next one's square before it exists and
    // so saves a pass over memory.
    const double next_norm = length * length * dots.y - norm;
    if (++outcome.iterations == most_iterations || next_norm <= goal) break;
    norm = passes.advance(static_cast<float>(length), static_cast<float>(next_norm / norm));
  }
  passes.finish(static_cast<float>(length));
  return outcome;
}

SeamSystem::Outcome solve(std::span<const SeamBlock> blocks, float gamma, float tolerance,
                          const Region& region, FaceField& misfit, FaceField& detail,
                          const std::array<float*, 3>& packed) {
  return with_dimension(detail.dim(), [&](auto dim) {
    const Passes<dim()> passes{blocks,
                               detail.grid().strides(),
                               gamma,
                               detail.pointers(),
                               misfit.pointers(),
                               packed[0],
                               packed[1],
                               packed[2]};
    return iterate(passes, tolerance, region, misfit);
  });
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(solve);

SeamSystem::Outcome SeamSystem::solve(std::span<const SeamBlock> blocks, float gamma,
                                      float tolerance, const Region& region, FaceField& misfit,
                                      FaceField& detail) {
  const std::size_t values = blocks.size() * detail.dim() * SeamBlock::width;
  if (values > capacity_) {
    capacity_ = values + values / 2;
    for (Storage& vector : vectors_) vector = {};  // Before the larger ones take their memory.
    for (Storage& vector : vectors_) vector = Storage(capacity_ * sizeof(float));
  }
  std::array<float*, 3> packed{};
  for (std::size_t i = 0; i < packed.size(); ++i)
    packed[i] = static_cast<float*>(vectors_[i].data());
  return HWY_DYNAMIC_DISPATCH(solve)(blocks, gamma, tolerance, region, misfit, detail, packed);
}

}  // namespace billow
#endif
