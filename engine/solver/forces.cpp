#include "solver/forces.hpp"

#include "grid/calculus.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solver/forces.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

/// Adds `gain` times the mean of `cells` on either side to the faces of `span`.
void add_to_faces(const Field& cells, float gain, const Span span, Field& faces) {
  const float* ahead = &cells[span.start];
  const float* behind = ahead - faces.grid().strides()[faces.stagger()];
  float* out = &faces[span.start];
  for (int x = 0; x < span.length; x += lanes) {
    const Vec sum = load(ahead + x) + load(behind + x);
    store(hn::MulAdd(sum, splat(gain / 2), load(out + x)), out + x, span.length - x);
  }
}

template <int D>
void measure_vorticity(const FaceField& velocity, const Span span, FaceField& vorticity,
                       Field& magnitude) {
  const Index start = velocity.grid().index(span.start);
  const Strides step = velocity.grid().strides();
  const auto u = velocity.pointers(start);
  const auto out = vorticity.pointers(start);
  float* length = magnitude.data() + start;
  for (int x = 0; x < span.length; x += lanes) {
    // Four times the central difference, along `across`, of a component at cell centres.
    const auto derivative = [&](int component, int across) HWY_ATTR {
      const float* ahead = u[component] + x + step[across];
      const float* behind = u[component] + x - step[across];
      return (load(ahead) + load(ahead + step[component])) -
             (load(behind) + load(behind + step[component]));
    };
    Vec squares = zero();
    for (int pair = 0; pair < pair_count(D); ++pair) {
      const auto [a, b] = axis_pairs[pair];
      const Vec curl = splat(0.25F) * (derivative(b, a) - derivative(a, b));
      store(curl, out[pair] + x, span.length - x);
      squares = hn::MulAdd(curl, curl, squares);
    }
    store(hn::Sqrt(squares), length + x, span.length - x);
  }
}

/// Replaces the vorticity in `force` with the force.
template <int D>
void confinement_force(const Field& magnitude, const Span span, FaceField& force) {
  const Index start = force.grid().index(span.start);
  const Strides step = force.grid().strides();
  const auto out = force.pointers(start);
  const float* length = magnitude.data() + start;
  for (int x = 0; x < span.length; x += lanes) {
    std::array<Vec, D> gradient;
    std::array<Vec, D> cross;
    Vec squares = splat(1e-12F);
    for (int a = 0; a < D; ++a) {
      gradient[a] = load(length + x + step[a]) - load(length + x - step[a]);
      squares = hn::MulAdd(gradient[a], gradient[a], squares);
      cross[a] = zero();
    }
    for (int pair = 0; pair < pair_count(D); ++pair) {
      const auto [a, b] = axis_pairs[pair];
      const Vec curl = load(out[pair] + x);
      cross[a] = hn::MulAdd(gradient[b], curl, cross[a]);
      cross[b] = hn::NegMulAdd(gradient[a], curl, cross[b]);
    }
    const Vec normalise = splat(1) / hn::Sqrt(squares);
    for (int a = 0; a < D; ++a) store(cross[a] * normalise, out[a] + x, span.length - x);
  }
}

void add_buoyancy(const Field& density, vec3 lift, const Region& region, FaceField& velocity) {
  region.for_each([&](const Span& span) {
    for (int axis = 0; axis < velocity.dim(); ++axis) {
      if (lift[axis] == 0) continue;
      add_to_faces(density, lift[axis], span.clipped(velocity[axis].samples()), velocity[axis]);
    }
  });
}

void weigh(StrengthsOf by_place, const Span span, FaceField& force) {
  if (span.length == 0) return;
  RowBuffer<float> strengths;
  by_place(span, strengths.data());
  for (Field& component : force) {
    float* values = &component[span.start];
    for (int x = 0; x < span.length; ++x) values[x] *= strengths[x];
  }
}

void confine_vorticity(float strength, const StrengthsOf* by_place, const Region& cells,
                       const FaceField& velocity, FaceField& force, Field& magnitude,
                       FaceField& forced) {
  const Grid& grid = velocity.grid();
  const Box measured = grid.cells().grown(grid.each_axis(-1));
  const Box inner = grid.cells().grown(grid.each_axis(-2));
  with_dimension(grid.dim(), [&](auto dim) {
    cells.for_each([&](const Span& span) {
      measure_vorticity<dim()>(velocity, span.clipped(measured), force, magnitude);
    });
    cells.for_each([&](const Span& span) {
      confinement_force<dim()>(magnitude, span.clipped(inner), force);
      if (by_place != nullptr) weigh(*by_place, span.clipped(inner), force);
    });
  });
  cells.for_each([&](const Span& span) {
    for (int axis = 0; axis < grid.dim(); ++axis) {
      const Box between{inner.lo + unit(axis), inner.hi};
      add_to_faces(force[axis], strength, span.clipped(between), forced[axis]);
    }
  });
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(add_buoyancy);
HWY_EXPORT(confine_vorticity);

void add_buoyancy(const Field& density, vec3 lift, const Region& region, FaceField& velocity) {
  HWY_DYNAMIC_DISPATCH(add_buoyancy)(density, lift, region, velocity);
}

namespace {

void confine(float strength, const StrengthsOf* by_place, const Region& region,
             const FaceField& velocity, const ScratchPool& pool, FaceField& forced) {
  Scratch<FaceField> force(pool, velocity.grid(), region);  // It holds the vorticity first.
  Scratch<Field> magnitude(pool, velocity.grid(), region);
  HWY_DYNAMIC_DISPATCH(confine_vorticity)(strength, by_place, region, velocity, force, magnitude,
                                          forced);
}

}  // namespace

void confine_vorticity(float strength, const Region& region, const FaceField& velocity,
                       const ScratchPool& pool, FaceField& forced) {
  confine(strength, nullptr, region, velocity, pool, forced);
}

void confine_vorticity(float strength, StrengthsOf by_place, const Region& region,
                       const FaceField& velocity, const ScratchPool& pool, FaceField& forced) {
  confine(strength, &by_place, region, velocity, pool, forced);
}

}  // namespace billow
#endif
