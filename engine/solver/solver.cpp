#include "solver/solver.hpp"

#include "core/error.hpp"
#include "grid/calculus.hpp"
#include "solver/advection.hpp"
#include "solver/emitters.hpp"
#include "solver/forces.hpp"
#include "solver/units.hpp"

namespace billow {

Solver::Solver(const Grid& grid, const Scene& scene, std::uint32_t seed)
    : scene_(scene),
      seed_(seed),
      samples_(grid.all_samples()),
      velocity_(grid),
      next_velocity_(grid),
      scratch_(grid),
      scalar_scratch_(grid),
      pressure_(grid, scene.open),
      smoke_(grid, scene) {
  const vec3 wind = Units(grid).velocity(scene.wind);
  for (int axis = 0; axis < grid.dim(); ++axis) {
    velocity_[axis].fill(wind[axis]);
    next_velocity_[axis].fill(wind[axis]);
  }
}

void Solver::advance() {
  ++frame_;
  place_solids(scene_, velocity_.grid(), frame_, solids_);
  advect_velocity();
  add_forces();
  pressure_.project(velocity_, solids_, scene_.pressure_tolerance);
  advect_smoke();
}

void Solver::continue_from(const FlowFrame& other) {
  smoke_.restore({.density = {other.density, Region(other.density.samples())}});
  for (const Field& faces : other.velocity)
    PackedField(faces, Region(faces.samples())).unpack(velocity_[faces.stagger()]);
}

void Solver::advect_velocity() {
  const AdvectionOptions options{.scheme = scene_.advection,
                                 .open = scene_.open,
                                 .retention = Units::retention(scene_.drag),
                                 .ambient = Units(velocity_.grid()).velocity(scene_.wind)};
  advect(velocity_, velocity_, samples_, options, scratch_, next_velocity_);
  std::swap(velocity_, next_velocity_);
}

void Solver::add_forces() {
  const Units units(velocity_.grid());
  if (scene_.vorticity > 0) {
    confine_vorticity(scene_.vorticity, samples_, velocity_, scratch_, next_velocity_,
                      scalar_scratch_);
  }
  const vec3 lift =
      units.direction(scene_.buoyancy_direction) * units.acceleration(scene_.buoyancy);
  add_buoyancy(smoke_.density(), lift, smoke_.faces(), velocity_);
  emit_velocity(scene_, seed_, frame_, velocity_);
  stir(scene_, frame_, velocity_);
}

void Solver::advect_smoke() {
  const vec3 top_speed = peak(velocity_, samples_);
  require_finite(top_speed.x + top_speed.y + top_speed.z, "the velocity after projection");
  smoke_.prepare(frame_, top_speed);
  smoke_.advance(velocity_, solids_);
}

double Solver::bytes_needed(const Grid& grid) {
  const int dim = grid.dim();
  const int velocities = 3 * dim + 1;  // The velocity, the next one and the scratch fields.
  const double with_coarser_levels = dim == 2 ? 1.4 : 1.2;
  const double multigrid = (dim + 4) * with_coarser_levels;  // Weights, diagonal and three vectors.
  constexpr int conjugate_gradients = 2;
  const double fields = velocities + multigrid + conjugate_gradients + Smoke::fields;
  return fields * sizeof(float) * static_cast<double>(grid.storage());
}

}  // namespace billow
