#include "methods/guided/detail_solver.hpp"

#include <algorithm>

#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "grid/filter.hpp"
#include "methods/guided/shear.hpp"
#include "solver/advection.hpp"

namespace billow {

DetailSolver::DetailSolver(const FineSmoke& smoke, int factor)
    : smoke_(smoke),
      coarse_(smoke.grid().coarsened(factor)),
      factor_(factor),
      active_(smoke.grid(), factor),
      detail_(smoke.grid()),
      confinement_(smoke.grid(), factor, smoke.pool()),
      from_coarse_(coarse_, smoke.grid(), factor, centred),
      from_blocks_(smoke.grid().coarsened(block_size), smoke.grid(), block_size, centred),
      large_scales_(coarse_, smoke.grid(), factor),
      pressure_(smoke.grid(), smoke.scene().open, smoke.pool(), PoissonMatrix::Domain::restricted) {
  smoke.pool().reserve(smoke.grid(), 2 * coarse_.dim() + 1);  // Advection takes the most.
}

void DetailSolver::follow_smoke(const FlowFrame& target, float threshold) {
  active_.find(smoke_, target.density, threshold);
  clear(detail_, without(faces_, active_.faces()));
  faces_ = active_.faces();
  confinement_.begin_frame(faces_, target.velocity);
  solids_.reset();
}

void DetailSolver::rescale(const Field& kept_by_block) {
  from_blocks_.load(kept_by_block);
  faces_.for_each([&](const Span& whole) {
    const Span span = whole.clipped(detail_.grid().cells());
    if (span.length == 0) return;
    RowBuffer<float> kept;
    from_blocks_.read(span, kept.data());
    for (Field& faces : detail_) {
      float* values = &faces[span.start];
      for (int x = 0; x < span.length; ++x) values[x] *= kept[x];
    }
  });
}

vec3 DetailSolver::speed_in(const Box& cells, const FaceField& target_velocity) const {
  const Box coarse{cells.lo / factor_, (cells.hi - 1) / factor_ + 1};
  vec3 speed(0);
  for (int axis = 0; axis < coarse_.dim(); ++axis) {
    speed[axis] = static_cast<float>(factor_) *
                      peak(target_velocity[axis], Box{coarse.lo, coarse.hi + unit(axis)}) +
                  peak(detail_[axis], cells);
  }
  return speed;
}

Trace DetailSolver::advect(float duration, const Region& traced) {
  const ScratchPool& pool = smoke_.pool();
  const Grid& grid = detail_.grid();
  const Region region = united(traced, active_.surroundings());
  std::optional<Scratch<FaceField>> whole(std::in_place, pool, grid, region);
  smoke_.target_velocity().write(region, *whole, &detail_);
  {
    Scratch<FaceField> sheared(pool, grid, faces_);
    add_shear_production(detail_, *whole, duration, faces_, sheared);
    std::swap<FaceField>(detail_, sheared);
  }
  Trace trace(*whole, duration, region, pool);
  whole.reset();
  for (Field& component : detail_) {
    Scratch<Field> next(pool, grid, faces_, component.stagger());
    trace.carry(component, faces_, {}, next);
    std::swap<Field>(component, next);
  }
  return trace;
}

void DetailSolver::confine(const ByRelief<Field>& strengths, float travel) {
  confinement_.apply(strengths, travel, detail_);
}

void DetailSolver::add_buoyancy(const Field& density, const Field& target_density, vec3 lift) {
  from_coarse_.load(target_density);
  Scratch<Field> excesses(smoke_.pool(), detail_.grid(), faces_);
  faces_.for_each([&](const Span& whole) {
    const Span span = whole.clipped(density.samples());
    if (span.length == 0) return;
    const float* fine = &density[span.start];
    float* excess = &excesses[span.start];
    from_coarse_.read(span, excess);
    for (int x = 0; x < span.length; ++x) excess[x] = fine[x] - excess[x];
  });
  billow::add_buoyancy(excesses, lift, faces_, detail_);
}

void DetailSolver::relax_large_scales(float passes, float share) {
  FaceField change(coarse_);
  downsample(detail_, factor_, active_.coarse(), change);
  for (Field& faces : change) {
    for_each_cell(active_.coarse(), [&](ivec3 p) { faces[p] *= -share; });
    smooth(faces, passes);
  }
  large_scales_.load(change);
  large_scales_.write(faces_, detail_, &detail_);
}

void DetailSolver::project(float tolerance) {
  if (!solids_ || !std::ranges::equal(*solids_, smoke_.solids())) {
    active_.cut_out_obstacles(smoke_);
    pressure_.restrict_to(active_.cells());
    solids_.emplace(smoke_.solids().begin(), smoke_.solids().end());
  }
  pressure_.project_within(detail_, faces_, tolerance);
}

void DetailSolver::restore(const PackedField& saved) {
  clear(detail_, faces_);
  faces_ = saved.region().sorted();
  saved.unpack(detail_);
}

}  // namespace billow
