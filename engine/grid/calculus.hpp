#pragma once

#include <array>
#include <cmath>

#include "grid/block.hpp"
#include "grid/field.hpp"
#include "grid/region.hpp"

namespace billow {

/// Vorticity has one component for each pair of axes: one in 2D, three in 3D. Component (a, b) is
/// ∂u_b/∂a − ∂u_a/∂b.
struct AxisPair {
  int a;
  int b;
};
inline constexpr std::array<AxisPair, 3> axis_pairs{{{0, 1}, {0, 2}, {1, 2}}};
constexpr int pair_count(int dim) { return dim * (dim - 1) / 2; }

inline vec3 velocity_at_centre(const FaceField& u, ivec3 cell) {
  vec3 mean(0);
  for (int axis = 0; axis < u.dim(); ++axis)
    mean[axis] = (u[axis][cell] + u[axis][cell + unit(axis)]) / 2;
  return mean;
}

Block<vec3> centre_velocities(const FaceField& u);

inline float divergence_at(const FaceField& u, ivec3 cell) {
  float sum = 0;
  for (int axis = 0; axis < u.dim(); ++axis) sum += u[axis][cell + unit(axis)] - u[axis][cell];
  return sum;
}

/// One component of vorticity on the lower edge of `cell` (its lower corner, in 2D).
inline float vorticity_at(const FaceField& u, ivec3 cell, AxisPair pair) {
  const auto [a, b] = pair;
  return (u[b][cell] - u[b][cell - unit(a)]) - (u[a][cell] - u[a][cell - unit(b)]);
}

/// `divergence_at` for a span of cells.
void divergence_row(const FaceField& u, const Span& span, float* out);

/// `vorticity_at` for a span of cells, with the components of each cell side by side.
void vorticity_row(const FaceField& u, const Span& span, float* out);

/// The sum of the squared divergences of the cells of `region`.
double squared_divergence(const FaceField& u, const Region& region);

/// The sum of a row of a field or a `RowBuffer`.
float row_sum(const float* values, int count);
/// The sum of all the samples of a field.
double field_sum(const Field& field);

/// The largest magnitude in a row of a field; not finite if any value there is not.
float peak(const float* values, int count);

/// The larger of two peaks, or the one that is not finite.
inline float larger_peak(float a, float b) { return a > b || std::isnan(a) ? a : b; }

/// The largest magnitude in a region, or in all of a field.
float peak(const Field& field, const Region& region);
inline float peak(const Field& field) { return peak(field, Region(field.samples())); }

/// The same in a small box, on one thread.
float peak(const Field& field, const Box& box);

/// The largest magnitude of each component in a region.
vec3 peak(const FaceField& field, const Region& region);

}  // namespace billow
