#include "grid/calculus.hpp"

#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "grid/calculus.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

void divergence_row(const FaceField& field, const Span& span, float* out) {
  const int dim = field.dim();
  const int length = span.length;
  const Strides step = field.grid().strides();
  const auto u = field.pointers(field.grid().index(span.start));
  for (int x = 0; x < length; x += lanes) {
    Vec sum = zero();
    for (int a = 0; a < dim; ++a) sum += load(u[a] + x + step[a]) - load(u[a] + x);
    store(sum, out + x, length - x);
  }
}

void vorticity_row(const FaceField& field, const Span& span, float* out) {
  const int pairs = pair_count(field.dim());
  const int length = span.length;
  const Strides step = field.grid().strides();
  const auto u = field.pointers(field.grid().index(span.start));
  const auto curl = [&](int x, int pair) HWY_ATTR {
    const auto [a, b] = axis_pairs[pair];
    return (load(u[b] + x) - load(u[b] + x - step[a])) -
           (load(u[a] + x) - load(u[a] + x - step[b]));
  };
  for (int x = 0; x < length; x += lanes, out += Index{pairs} * lanes) {
    if (pairs == 1) {
      store(curl(x, 0), out, length - x);
      continue;
    }
    std::array<float, std::size_t{3} * lanes> tail;
    const bool whole = x + lanes <= length;
    hn::StoreInterleaved3(curl(x, 0), curl(x, 1), curl(x, 2), Floats{}, whole ? out : tail.data());
    if (!whole) std::copy_n(tail.data(), 3 * (length - x), out);
  }
}

float peak_of_row(const float* values, int length) {
  Peak largest;
  for (int x = 0; x < length; x += lanes) largest.add(trimmed(load(values + x), length - x));
  return largest.value();
}

float peak_of_box(const Field& field, const Box& box) {
  Peak largest;
  const int length = box.size().x;
  for (ivec3 row = box.lo; row.z < box.hi.z; ++row.z) {
    for (row.y = box.lo.y; row.y < box.hi.y; ++row.y) {
      const float* values = &field[row];
      for (int x = 0; x < length; x += lanes) largest.add(trimmed(load(values + x), length - x));
    }
  }
  return largest.value();
}

float sum_of_row(const float* values, int length) {
  Vec sums = zero();
  for (int x = 0; x < length; x += lanes) sums += trimmed(load(values + x), length - x);
  return sum_of(sums);
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(divergence_row);
HWY_EXPORT(vorticity_row);
HWY_EXPORT(peak_of_row);
HWY_EXPORT(peak_of_box);
HWY_EXPORT(sum_of_row);

Block<vec3> centre_velocities(const FaceField& u) {
  Block<vec3> centres(u.grid().size());
  Region(centres.cells()).for_each([&](const Span& row) {
    vec3* out = &centres[row.start];
    for (int axis = 0; axis < u.dim(); ++axis) {
      const float* lower = &u[axis][row.start];
      const float* upper = lower + u.grid().strides()[axis];
      for (int x = 0; x < row.length; ++x) out[x][axis] = (lower[x] + upper[x]) / 2;
    }
  });
  return centres;
}

void divergence_row(const FaceField& u, const Span& span, float* out) {
  HWY_DYNAMIC_DISPATCH(divergence_row)(u, span, out);
}

void vorticity_row(const FaceField& u, const Span& span, float* out) {
  HWY_DYNAMIC_DISPATCH(vorticity_row)(u, span, out);
}

double squared_divergence(const FaceField& u, const Region& region) {
  return region.fold<double>([&](const Span& whole) {
    const Span span = whole.clipped(u.grid().cells());
    RowBuffer<float> values;
    divergence_row(u, span, values.data());
    return std::transform_reduce(values.data(), values.data() + span.length, values.data(), 0.0F);
  });
}

float peak(const float* values, int count) {
  return HWY_DYNAMIC_DISPATCH(peak_of_row)(values, count);
}

double field_sum(const Field& field) {
  return Region(field.samples()).fold<double>([&](const Span& row) {
    return row_sum(&field[row.start], row.length);
  });
}

float row_sum(const float* values, int count) {
  return HWY_DYNAMIC_DISPATCH(sum_of_row)(values, count);
}

float peak(const Field& field, const Region& region) {
  const Box samples = field.samples();
  const auto of_span = [&](const Span& whole) {
    const Span span = whole.clipped(samples);
    return peak(&field[span.start], span.length);
  };
  return region.fold<float>(of_span, larger_peak);
}

float peak(const Field& field, const Box& box) {
  return HWY_DYNAMIC_DISPATCH(peak_of_box)(field, box);
}

vec3 peak(const FaceField& field, const Region& region) {
  vec3 result(0);
  for (int axis = 0; axis < field.dim(); ++axis) result[axis] = peak(field[axis], region);
  return result;
}

}  // namespace billow
#endif
