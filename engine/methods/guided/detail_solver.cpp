#include "methods/guided/detail_solver.hpp"

#include <algorithm>
#include <cmath>

#include "grid/downsample.hpp"
#include "methods/guided/shear.hpp"
#include "solver/advection.hpp"

namespace billow {

DetailSolver::DetailSolver(const Grid& coarse, int factor, const OpenSides& open)
    : coarse_(coarse),
      factor_(factor),
      active_(coarse.refined(factor), factor),
      detail_(coarse.refined(factor)),
      next_(detail_.grid()),
      scratch_(detail_.grid()),
      scalar_scratch_(detail_.grid()),
      confinement_(detail_.grid(), factor),
      upsampler_(coarse, detail_.grid(), factor, centred),
      large_scales_(coarse, detail_.grid(), factor),
      pressure_(detail_.grid(), open) {}

void DetailSolver::clear_all(const Region& region) {
  for (FaceField* field : {&detail_, &next_, &scratch_}) clear(*field, region);
  clear(scalar_scratch_, region);
}

void DetailSolver::follow_smoke(const FineSmoke& smoke, const FlowFrame& target, float threshold) {
  active_.find(smoke, target.density, threshold);
  clear_all(without(faces_, active_.faces()));
  faces_ = active_.faces();
  confinement_.begin_frame(faces_, target.velocity);
  solids_.reset();
}

void DetailSolver::damp(const ZoneWeights& weights, const Field& relative_speed, float travel) {
  // These two rates are for each coarse cell of travel.
  constexpr float in_still_air = 0.35F;
  constexpr float by_weight = 2;
  constexpr float fast_enough = 0.5F;

  Field kept_by_cell(coarse_);
  for_each_cell(Region(coarse_.cells()), [&](ivec3 cell) {
    kept_by_cell[cell] =
        std::exp(-in_still_air * travel * std::max(1 - relative_speed[cell] / fast_enough, 0.0F));
  });
  upsampler_.load(kept_by_cell);
  faces_.for_each([&](const Span& whole) {
    const Span span = whole.clipped(detail_.grid().cells());
    if (span.length == 0) return;
    RowBuffer<float> kept;
    upsampler_.read(span, kept.data());
    for (int x = 0; !weights.empty() && x < span.length; ++x)
      kept[x] *= std::pow(std::min(weights.at(position_of(span.start + x * unit(0))), 1.0F),
                          by_weight * travel);
    for (Field& faces : detail_) {
      float* values = &faces[span.start];
      for (int x = 0; x < span.length; ++x) values[x] *= kept[x];
    }
  });
}

void DetailSolver::advect(FineSmoke& smoke, float duration) {
  FaceField& whole = smoke.lend_buffer();
  smoke.target_velocity().write(active_.surroundings(), whole, &detail_);
  add_shear_production(detail_, whole, duration, faces_, next_);
  billow::advect(next_, whole, faces_, {.duration = duration}, scratch_, detail_);
}

void DetailSolver::confine(const ByOctave& strengths) {
  confinement_.apply(strengths, detail_,
                     {.vorticity = scratch_, .force = next_, .magnitude = scalar_scratch_});
}

void DetailSolver::add_buoyancy(const Field& density, const Field& target_density, vec3 lift) {
  upsampler_.load(target_density);
  faces_.for_each([&](const Span& whole) {
    const Span span = whole.clipped(density.samples());
    if (span.length == 0) return;
    const float* fine = &density[span.start];
    float* excess = &scalar_scratch_[span.start];
    upsampler_.read(span, excess);
    for (int x = 0; x < span.length; ++x) excess[x] = fine[x] - excess[x];
  });
  billow::add_buoyancy(scalar_scratch_, lift, faces_, detail_);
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

void DetailSolver::project(const FineSmoke& smoke, float tolerance) {
  if (!solids_ || !std::ranges::equal(*solids_, smoke.solids())) {
    active_.cut_out_obstacles(smoke, scalar_scratch_);
    pressure_.restrict_to(active_.cells());
    solids_.emplace(smoke.solids().begin(), smoke.solids().end());
  }
  pressure_.project_within(detail_, faces_, tolerance);
}

void DetailSolver::restore(const PackedField& saved) {
  clear_all(faces_);
  faces_ = saved.region();
  saved.unpack(detail_);
}

double DetailSolver::bytes_needed(const Grid& fine) {
  // Everything here is counted in fine fields.
  const int dim = fine.dim();
  const double with_coarser_levels = dim == 2 ? 1.35 : 1.15;
  const double velocities = (3 * dim + 1) * with_coarser_levels;
  const double pressure = 4 * with_coarser_levels + 2;
  const double octaves_and_upsamplers = dim == 2 ? 3.5 : 2.5;
  return (velocities + pressure + octaves_and_upsamplers) * field_bytes(fine);
}

}  // namespace billow
