#include "solver/poisson.hpp"

#include <cstdint>
#include <cstring>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/poisson.cpp"
#include <hwy/foreach_target.h>

#include "core/assertion.hpp"
#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

enum class FaceWeights : std::uint8_t { all_one, varying };

/// Calls `use(i, x, A x, diagonal)` for each vector of a row. `read(i)` gives x at that offset.
template <int D, FaceWeights Weights, class Read, class Use>
HWY_INLINE void sweep(const PoissonMatrix& matrix, const Span span, const Read& read, Use& use) {
  const Strides step = matrix.grid().strides();
  const Index coefficients = matrix.coefficients(span.start);
  std::array<const float*, 3> weights{};
  if constexpr (Weights == FaceWeights::varying) weights = matrix.weights().pointers(coefficients);
  const float* diagonals = matrix.diagonal().data() + coefficients;
  for (int i = 0, length = span.length; i < length; i += lanes) {
    Vec around = zero();
    for (int a = 0; a < D; ++a) {
      const Index stride = a == 0 ? 1 : step[a];
      const Vec below = read(i - stride);
      const Vec above = read(i + stride);
      if constexpr (Weights == FaceWeights::all_one) {
        around = a == 0 ? below + above : around + (below + above);
      } else {
        around += load(weights[a] + i) * below + load(weights[a] + i + stride) * above;
      }
    }
    const Vec diagonal = load(diagonals + i);
    const Vec here = read(i);
    use(i, here, hn::MulSub(diagonal, here, around), diagonal);
  }
}

template <class Read, class Use>
HWY_INLINE void sweep_by(const PoissonMatrix& matrix, const Span span, const Read& read, Use use) {
  using enum FaceWeights;
  const bool unweighted = matrix.is_unweighted(span.start);
  if (matrix.grid().dim() == 2) {
    unweighted ? sweep<2, all_one>(matrix, span, read, use)
               : sweep<2, varying>(matrix, span, read, use);
  } else {
    unweighted ? sweep<3, all_one>(matrix, span, read, use)
               : sweep<3, varying>(matrix, span, read, use);
  }
}

template <class Use>
HWY_INLINE void sweep(const PoissonMatrix& matrix, const Span span, const Field& x, Use use) {
  sweep_by(matrix, span, [row = &x[span.start]](Index i) HWY_ATTR { return load(row + i); }, use);
}

float turn(const PoissonMatrix& matrix, const Span span, const Field& z, float kept, const Field& d,
           float* out) {
  const int length = span.length;
  const auto turned = [fresh = &z[span.start], old = &d[span.start], kept](Index i) HWY_ATTR {
    return hn::MulAdd(splat(kept), load(old + i), load(fresh + i));
  };
  Vec dot = zero();
  sweep_by(matrix, span, turned, [&](int i, Vec here, Vec product, Vec) HWY_ATTR {
    store(here, out + i, length - i);
    dot += trimmed(here * product, length - i);
  });
  return sum_of(dot);
}

// Working out A d again is quicker than storing it and fetching it back.
float step(const PoissonMatrix& matrix, const Span span, const Field& d, float distance, float* x,
           float* residual) {
  const int length = span.length;
  Peak largest;
  sweep(matrix, span, d, [&](int i, Vec here, Vec product, Vec) HWY_ATTR {
    store(hn::MulAdd(splat(distance), here, load(x + i)), x + i, length - i);
    const Vec left = hn::NegMulAdd(splat(distance), product, load(residual + i));
    store(left, residual + i, length - i);
    largest.add(trimmed(left, length - i));
  });
  return largest.value();
}

void residual(const PoissonMatrix& matrix, const Span span, const float* b, const Field& x,
              float* out) {
  const int length = span.length;
  sweep(matrix, span, x, [&](int i, Vec, Vec product, Vec diagonal) HWY_ATTR {
    store(hn::IfThenElseZero(diagonal > zero(), load(b + i) - product), out + i, length - i);
  });
}

void restrict_residual(const PoissonMatrix& matrix, const Span coarse, const Field& b,
                       const Field& x, float share, float* out) {
  const Box cells = matrix.grid().cells();
  const Box rows = Box{2 * coarse.start, 2 * coarse.start + 2}.clipped(cells);
  const int length = std::min(2 * coarse.length, cells.hi.x - rows.lo.x);
  RowBuffer<float> sums;
  for (ivec3 start = rows.lo; start.z < rows.hi.z; ++start.z) {
    for (start.y = rows.lo.y; start.y < rows.hi.y; ++start.y) {
      const bool is_first = start == rows.lo;
      sweep(matrix, {start, length}, x,
            [&, wanted = &b[start]](int i, Vec, Vec product, Vec diagonal) HWY_ATTR {
              const Vec left = hn::IfThenElseZero(diagonal > zero(), load(wanted + i) - product);
              store(is_first ? left : left + load(&sums[i]), &sums[i], lanes);
            });
    }
  }
  if (length % 2 != 0) sums[length] = 0;
  for (int i = 0; i < coarse.length; i += lanes) {
    Vec even;
    Vec odd;
    hn::LoadInterleaved2(Floats{}, &sums[2 * Index{i}], even, odd);
    store(splat(share) * (even + odd), out + i, coarse.length - i);
  }
}

template <bool Dots>
float relax_span(const PoissonMatrix& matrix, const Span span, const float* b, const Field& x,
                 float damping, float* out) {
  const int length = span.length;
  Vec dot = zero();
  sweep(matrix, span, x, [&](int i, Vec here, Vec product, Vec diagonal) HWY_ATTR {
    const Vec wanted = load(b + i);
    const Vec relaxed = hn::MulAdd(wanted - product, splat(damping) / diagonal, here);
    store(relaxed, out + i, length - i);
    if constexpr (Dots) dot += trimmed(wanted * relaxed, length - i);
  });
  return Dots ? sum_of(dot) : 0;
}

float relax(const PoissonMatrix& matrix, const Span span, const float* b, const Field& x,
            float damping, bool dots, float* out) {
  return (dots ? relax_span<true> : relax_span<false>)(matrix, span, b, x, damping, out);
}

void relax_from_zero(const PoissonMatrix& matrix, const Span span, const float* b, float damping,
                     float* out) {
  const float* diagonal = matrix.diagonal().data() + matrix.coefficients(span.start);
  for (int i = 0, length = span.length; i < length; i += lanes) {
    store(load(b + i) * (splat(damping) / load(diagonal + i)), out + i, length - i);
  }
}

void subtract_gradient(const PoissonMatrix& matrix, const Span span, const Field& pressure,
                       FaceField& velocity) {
  const Grid& grid = matrix.grid();
  const ivec3 start = span.start;
  for (int axis = 0; axis < grid.dim(); ++axis) {
    const Index step = grid.strides()[axis];
    const auto subtract = [&](Index shift, int length) HWY_ATTR {
      const float* weight = matrix.weights()[axis].data() + matrix.coefficients(span.start) + shift;
      const float* p = &pressure[start] + shift;
      float* u = &velocity[axis][start] + shift;
      for (int i = 0; i < length; i += lanes) {
        const Vec difference = load(p + i) - load(p + i - step);
        store(hn::NegMulAdd(load(weight + i), difference, load(u + i)), u + i, length - i);
      }
    };
    subtract(0, grid.samples(axis).hi.x);
    if (axis > 0 && start[axis] + 1 == grid.size()[axis]) subtract(step, grid.size().x);
  }
}

/// A face is open if the cells on both its sides are in the region, or one is beyond an open side.
void subtract_gradient_within(const PoissonMatrix& matrix, const Span span, const Field& pressure,
                              FaceField& velocity) {
  for (Field& faces : velocity) {
    const int axis = faces.stagger();
    const Index step = matrix.grid().strides()[axis];
    const auto subtract = [&](ivec3 start, int length) HWY_ATTR {
      const float* diagonal = &matrix.diagonal()[start];
      const float* p = &pressure[start];
      float* u = &faces[start];
      for (int i = 0; i < length; i += lanes) {
        const Mask is_open = hn::Min(load(diagonal + i), load(diagonal + i - step)) > zero();
        store(load(u + i) - hn::IfThenElseZero(is_open, load(p + i) - load(p + i - step)), u + i,
              length - i);
      }
    };
    subtract(span.start, span.length + (axis == 0 ? 1 : 0));
    if (axis > 0 && span.start[axis] + 1 == matrix.grid().size()[axis])
      subtract(span.start + unit(axis), span.length);
  }
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {
namespace {

HWY_EXPORT(turn);
HWY_EXPORT(step);
HWY_EXPORT(restrict_residual);
HWY_EXPORT(residual);
HWY_EXPORT(relax);
HWY_EXPORT(relax_from_zero);
HWY_EXPORT(subtract_gradient);
HWY_EXPORT(subtract_gradient_within);

bool all_ones(const float* values, int count) {
  int others = 0;
  for (int i = 0; i < count; ++i) others |= static_cast<int>(values[i] != 1);
  return others == 0;
}

bool has_unit_weights(const FaceField& weights, ivec3 start) {
  const ivec3 size = weights.grid().size();
  bool ones = all_ones(&weights[0][start] + 1, size.x - 1);
  for (int axis = 1; axis < weights.dim(); ++axis) {
    for (const ivec3 face : {start, start + unit(axis)}) {
      if (face[axis] % size[axis] != 0) ones = ones && all_ones(&weights[axis][face], size.x);
    }
  }
  return ones;
}

bool have_same_weights(const FaceField& weights, ivec3 a, ivec3 b) {
  const int length = weights.grid().size().x;
  return std::all_of(weights.begin(), weights.end(), [&](const Field& w) {
    const ivec3 up = unit(w.stagger());
    return std::equal(&w[a], &w[a] + length, &w[b]) &&
           std::equal(&w[a + up], &w[a + up] + length, &w[b + up]);
  });
}

}  // namespace

PoissonMatrix::PoissonMatrix(const Grid& grid, Domain domain)
    : is_restricted_(domain == Domain::restricted), diagonal_(grid) {
  if (is_restricted_) return;
  cells_ = Region(grid.cells());
  weights_ = FaceField(grid);
  rows_.resize(grid.rows());
}

void PoissonMatrix::finish() {
  const Grid& grid = this->grid();
  parallel_for(grid.size().z, 1, [&](int z) {
    for (ivec3 start(0, 0, z); start.y < grid.size().y; ++start.y) {
      Row& current = rows_[grid.row_of(start)];
      if (start.y > 0 && have_same_weights(weights_, start, start - unit(1))) {
        current = {coefficients(start - unit(1)), has_unit_weights(weights_, start)};
        continue;
      }
      current = {grid.index(start), has_unit_weights(weights_, start)};
      for (ivec3 cell = start; cell.x < grid.size().x; ++cell.x) {
        float sum = 0;
        for (const Field& w : weights_) sum += w[cell] + w[cell + unit(w.stagger())];
        diagonal_[cell] = sum > 0 ? sum : 1;
      }
    }
  });
}

void PoissonMatrix::restrict_to(Region cells, const OpenSides& open, const ScratchPool& pool) {
  const Grid& grid = this->grid();
  assert_that(is_restricted_, "only a restricted matrix is given its cells");
  clear(diagonal_, cells_);
  cells_ = std::move(cells);

  // The diagonal first marks the cells that count as neighbours, and then holds their number.
  cells_.for_each([&](const Span& span) {
    const auto mark = [&](ivec3 start, int length) {
      std::fill_n(&diagonal_[start], length, 1.0F);
    };
    mark(span.start, span.length);
    for (int axis = 0; axis < grid.dim(); ++axis) {
      const ivec3 beyond = span.start + (axis == 0 ? span.length : 1) * unit(axis);
      const int ghosts = axis == 0 ? 1 : span.length;
      if (open[axis][0] && span.start[axis] == 0) mark(span.start - unit(axis), ghosts);
      if (open[axis][1] && beyond[axis] == grid.size()[axis]) mark(beyond, ghosts);
    }
  });
  count_neighbours(pool);
}

void PoissonMatrix::count_neighbours(const ScratchPool& pool) {
  Scratch<Field> scratch(pool, grid(), cells_);
  const Strides step = grid().strides();
  cells_.for_each([&, dim = grid().dim()](const Span& span) {
    const float* marks = &diagonal_[span.start];
    float* counts = &scratch[span.start];
    for (int x = 0; x < span.length; ++x) {
      const float in_depth = dim == 3 ? marks[x - step[2]] + marks[x + step[2]] : 0;
      counts[x] = std::max(
          marks[x - 1] + marks[x + 1] + marks[x - step[1]] + marks[x + step[1]] + in_depth, 1.0F);
    }
  });
  cells_.for_each([&](const Span& span) {
    std::copy_n(&scratch[span.start], span.length, &diagonal_[span.start]);
  });
}

void PoissonMatrix::close_walls(const Span& span, FaceField& velocity) const {
  const float* ahead = &diagonal_[span.start];
  for (Field& faces : velocity) {
    const float* behind = ahead - grid().strides()[faces.stagger()];
    float* u = &faces[span.start];
    for (int x = 0, length = span.clipped(faces.samples()).length; x < length; ++x)
      u[x] = ahead[x] * behind[x] > 0 ? u[x] : 0;
  }
}

float PoissonMatrix::turn(const Span& span, const Field& z, float kept, const Field& d,
                          float* out) const {
  return HWY_DYNAMIC_DISPATCH(turn)(*this, span, z, kept, d, out);
}

float PoissonMatrix::step(const Span& span, const Field& d, float length, float* x,
                          float* residual) const {
  return HWY_DYNAMIC_DISPATCH(step)(*this, span, d, length, x, residual);
}

void PoissonMatrix::residual(const Span& span, const Field& b, const Field& x, float* out) const {
  HWY_DYNAMIC_DISPATCH(residual)(*this, span, &b[span.start], x, out);
}

void PoissonMatrix::restrict_residual(const Span& coarse, const Field& b, const Field& x,
                                      float share, float* out) const {
  HWY_DYNAMIC_DISPATCH(restrict_residual)(*this, coarse, b, x, share, out);
}

void PoissonMatrix::relax(const Span& span, const Field& b, const Field& x, float damping,
                          float* out) const {
  HWY_DYNAMIC_DISPATCH(relax)(*this, span, &b[span.start], x, damping, /*dots=*/false, out);
}

float PoissonMatrix::relax_and_dot(const Span& span, const Field& b, const Field& x, float damping,
                                   float* out) const {
  return HWY_DYNAMIC_DISPATCH(relax)(*this, span, &b[span.start], x, damping, /*dots=*/true, out);
}

void PoissonMatrix::relax_from_zero(const Span& span, const Field& b, float damping,
                                    float* out) const {
  HWY_DYNAMIC_DISPATCH(relax_from_zero)(*this, span, &b[span.start], damping, out);
}

void PoissonMatrix::subtract_gradient(const Span& span, const Field& pressure,
                                      FaceField& velocity) const {
  if (is_restricted_) {
    HWY_DYNAMIC_DISPATCH(subtract_gradient_within)(*this, span, pressure, velocity);
  } else {
    HWY_DYNAMIC_DISPATCH(subtract_gradient)(*this, span, pressure, velocity);
  }
}

}  // namespace billow
#endif
