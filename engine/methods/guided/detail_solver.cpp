#include "methods/guided/detail_solver.hpp"

#include <algorithm>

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
  clear(detail_, without(faces_.sorted(), active_.faces().sorted()));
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

void DetailSolver::advect(float duration) {
  Scratch<FaceField> whole(smoke_.pool(), detail_.grid(), active_.surroundings());
  smoke_.target_velocity().write(active_.surroundings(), whole, &detail_);
  Scratch<FaceField> sheared(smoke_.pool(), detail_.grid(), faces_);
  add_shear_production(detail_, whole, duration, faces_, sheared);
  for (const Field& component : sheared) {
    Scratch<Field> first_pass(smoke_.pool(), detail_.grid(), faces_, component.stagger());
    billow::advect(component, whole, faces_, {.duration = duration}, first_pass,
                   detail_[component.stagger()]);
  }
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
  faces_ = saved.region();
  saved.unpack(detail_);
}

}  // namespace billow
