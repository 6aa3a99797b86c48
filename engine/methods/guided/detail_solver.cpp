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
      confinement_(detail_.grid(), factor),
      upsampler_(coarse, detail_.grid(), factor, centred),
      large_scales_(coarse, detail_.grid(), factor),
      pressure_(detail_.grid(), open) {}

void DetailSolver::follow_smoke(const FineSmoke& smoke, const FlowFrame& target, float threshold) {
  active_.find(smoke, target.density, threshold);
  const Region left_behind = without(faces_, active_.faces());
  for (FaceField* field : {&detail_, &next_}) clear(*field, left_behind);
  clear(scratch_, left_behind);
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
  for (const Field& component : next_)
    billow::advect(component, whole, faces_, {.duration = duration}, scratch_,
                   detail_[component.stagger()]);
}

void DetailSolver::confine(const ByOctave& strengths) {
  confinement_.apply(strengths, detail_, {.force = next_, .magnitude = scratch_});
}

void DetailSolver::add_buoyancy(const Field& density, const Field& target_density, vec3 lift) {
  upsampler_.load(target_density);
  faces_.for_each([&](const Span& whole) {
    const Span span = whole.clipped(density.samples());
    // Beyond the last faces there is no smoke.
    std::fill_n(&scratch_[whole.start] + span.length, whole.length - span.length, 0.0F);
    if (span.length == 0) return;
    const float* fine = &density[span.start];
    float* excess = &scratch_[span.start];
    upsampler_.read(span, excess);
    for (int x = 0; x < span.length; ++x) excess[x] = fine[x] - excess[x];
  });
  billow::add_buoyancy(scratch_, lift, faces_, detail_);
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
  const bool has_moved = !solids_ || !std::ranges::equal(*solids_, smoke.solids());
  if (has_moved) {
    active_.cut_out_obstacles(smoke, scratch_);
    walls_ = without(faces_, active_.cells());
  }
  const Loan loan = lend_to(pressure_.work_fields(), walls_);
  if (has_moved) {
    pressure_.restrict_to(active_.cells());
    solids_.emplace(smoke.solids().begin(), smoke.solids().end());
  }
  pressure_.project_within(detail_, faces_, tolerance);
}

Loan DetailSolver::lend_to(std::vector<Field*> borrowers, const Region& zeroed) {
  std::vector<Field*> idle{&scratch_};
  for (Field& component : next_) idle.push_back(&component);
  idle.resize(std::min(idle.size(), borrowers.size()));
  for (Field* field : idle) clear(*field, zeroed);
  return {std::move(borrowers), std::move(idle)};
}

void DetailSolver::release_idle_fields() {
  next_ = FaceField(detail_.grid());
  scratch_ = Field(detail_.grid());
}

void DetailSolver::restore(const PackedField& saved) {
  clear(detail_, faces_);
  release_idle_fields();  // A borrower that was cancelled may have left values anywhere.
  faces_ = saved.region();
  saved.unpack(detail_);
}

double DetailSolver::bytes_needed(const Grid& fine, double share) {
  const int dim = fine.dim();
  const int velocities = 2 * dim + 1;
  const int pressure = dim == 2 ? 3 : 2;
  // These are counted in fields of half the size.
  const int octaves_and_upsamplers = dim == 2 ? 30 : 40;
  return (velocities + pressure) * field_bytes(fine, share) +
         octaves_and_upsamplers * field_bytes(fine.coarsened(2), share);
}

}  // namespace billow
