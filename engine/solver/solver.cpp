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
  place_solids(scene_, velocity_.grid(), {.frame = frame_}, solids_);
  advect_velocity(velocity_, scene_.reflection ? 0.5F : 1);
  add_forces();
  if (scene_.reflection) reflect();
  project();
  advect_smoke();
}

void Solver::continue_from(const FlowFrame& other) {
  smoke_.restore({.density = {other.density, Region(other.density.samples())}});
  for (const Field& faces : other.velocity)
    PackedField(faces, Region(faces.samples())).unpack(velocity_[faces.stagger()]);
}

void Solver::advect_velocity(const FaceField& carried, float duration) {
  const AdvectionOptions options{.scheme = scene_.advection,
                                 .duration = duration,
                                 .open = scene_.open,
                                 .retention = Units::retention(scene_.drag * duration),
                                 .ambient = Units(velocity_.grid()).velocity(scene_.wind)};
  advect(carried, velocity_, samples_, options, scratch_, next_velocity_);
  std::swap(velocity_, next_velocity_);
}

/// The second half of a frame of advection-reflection (Zehnder, Narain and Thomaszewski 2018). A
/// projection shortens the velocity, but its mirror image about the projected one is just as long.
void Solver::reflect() {
  if (reflected_.grid() != velocity_.grid()) reflected_ = velocity_.clone();
  samples_.for_each([&](const Span& span) {
    for (int axis = 0; axis < velocity_.dim(); ++axis)
      std::copy_n(&velocity_[axis][span.start], span.length, &reflected_[axis][span.start]);
  });
  project();
  samples_.for_each([&](const Span& span) {
    for (int axis = 0; axis < velocity_.dim(); ++axis) {
      const float* projected = &velocity_[axis][span.start];
      float* mirrored = &reflected_[axis][span.start];
      for (int x = 0; x < span.length; ++x) mirrored[x] = 2 * projected[x] - mirrored[x];
    }
  });
  advect_velocity(reflected_, 0.5F);
}

void Solver::add_forces() {
  if (scene_.vorticity > 0) {
    confine_vorticity(scene_.vorticity, samples_, velocity_,
                      {.force = scratch_, .magnitude = scalar_scratch_}, velocity_);
  }
  const Units units(velocity_.grid());
  add_buoyancy(smoke_.density(), units.lift(scene_), smoke_.faces(), velocity_);
  if (const Field* temperature = find_channel(smoke_.channels(), temperature_name))
    add_buoyancy(*temperature, units.heat_lift(scene_), smoke_.faces(), velocity_);
  emit_velocity(scene_, seed_, frame_, velocity_);
  stir(scene_, frame_, velocity_);
}

/// Burning gas expands, and all other gas keeps its volume.
void Solver::project() {
  const bool expands = smoke_.burns() && scene_.fire.expansion > 0;
  if (expands) {
    scalar_scratch_.fill(0);
    smoke_.write_expansion(scalar_scratch_);
  }
  pressure_.project(velocity_, solids_, scene_.pressure_tolerance,
                    expands ? &scalar_scratch_ : nullptr);
}

void Solver::advect_smoke() {
  const vec3 top_speed = peak(velocity_, samples_);
  require_finite(top_speed.x + top_speed.y + top_speed.z, "the velocity after projection");
  smoke_.prepare({.frame = frame_}, top_speed);
  smoke_.advance(velocity_, solids_);
}

double Solver::bytes_needed(const Grid& grid) {
  const int dim = grid.dim();
  const int velocities = 3 * dim + 1;  // The velocity, the next one and the scratch fields.
  const double with_coarser_levels = dim == 2 ? 1.4 : 1.2;
  const double multigrid = (dim + 4) * with_coarser_levels;  // Weights, diagonal and three vectors.
  constexpr int conjugate_gradients = 2;
  const double fields = velocities + multigrid + conjugate_gradients + Smoke::fields;
  return fields * field_bytes(grid);
}

}  // namespace billow
