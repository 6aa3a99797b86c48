#include "solver/solver.hpp"

#include "core/error.hpp"
#include "grid/calculus.hpp"
#include "solver/advection.hpp"
#include "solver/emitters.hpp"
#include "solver/forces.hpp"
#include "solver/placing.hpp"
#include "solver/units.hpp"

namespace billow {

Solver::Solver(const Grid& grid, const Scene& scene, std::uint32_t seed)
    : scene_(scene),
      seed_(seed),
      samples_(grid.all_samples()),
      velocity_(grid),
      next_velocity_(grid),
      pressure_(grid, scene.open, pool_),
      smoke_(grid, scene, pool_) {
  pool_.reserve(grid, PressureSolver::scratch_fields + (smoke_.burns() ? 1 : 0));
  // A frame has dense copies of sharp scalars.
  MemoryLedger::expect(static_cast<double>(smoke_.sharp().size()) * field_bytes(grid));
  if (scene.reflection) reflected_ = FaceField(grid);
  scene_.go_to(0);
  const vec3 wind = Units(grid).velocity(scene_.wind);
  for (int axis = 0; axis < grid.dim(); ++axis) velocity_[axis].fill(wind[axis]);
  fill_spares_with_wind();
}

void Solver::advance() {
  ++frame_;
  follow_keyframes();
  place_solids(scene_, velocity_.grid(), {.frame = frame_}, solids_);
  advect_velocity(velocity_, scene_.reflection ? 0.5F : 1);
  add_forces();
  if (scene_.reflection) reflect();
  project();
  advect_smoke();
}

void Solver::archive(Archive& archive) {
  archive(frame_, velocity_, pressure_, smoke_);
  if (!archive.is_loading()) return;
  scene_.go_to(static_cast<float>(frame_));
  fill_spares_with_wind();
  place_solids(scene_, velocity_.grid(), {.frame = frame_}, solids_);
}

void Solver::fill_spares_with_wind() {
  const vec3 wind = Units(velocity_.grid()).velocity(scene_.wind);
  for (int axis = 0; axis < velocity_.dim(); ++axis) {
    next_velocity_[axis].fill(wind[axis]);
    if (scene_.reflection) reflected_[axis].fill(wind[axis]);
  }
}

/// When the wind changes, all the air changes with it, as it does under a far-reaching pressure.
void Solver::follow_keyframes() {
  const vec3 last_wind = scene_.wind;
  scene_.go_to(static_cast<float>(frame_));
  if (scene_.wind == last_wind) return;
  const vec3 gain = Units(velocity_.grid()).velocity(scene_.wind - last_wind);
  fill_spares_with_wind();
  for (int axis = 0; axis < velocity_.dim(); ++axis) {
    for_each_cell(Region(velocity_[axis].samples()), [&](ivec3 face) {
      next_velocity_[axis][face] = velocity_[axis][face] + gain[axis];
    });
  }
  std::swap(velocity_, next_velocity_);
  fill_spares_with_wind();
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
  Scratch<FaceField> first_pass(pool_, velocity_.grid(), samples_);
  advect(carried, velocity_, samples_, options, first_pass, next_velocity_);
  std::swap(velocity_, next_velocity_);
}

/// The second half of a frame of advection-reflection (Zehnder, Narain and Thomaszewski 2018). A
/// projection shortens the velocity, but its mirror image about the projected one is just as long.
void Solver::reflect() {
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
  if (scene_.vorticity > 0)
    confine_vorticity(scene_.vorticity, samples_, velocity_, pool_, velocity_);
  const Units units(velocity_.grid());
  add_buoyancy(smoke_.density(), units.lift(scene_), smoke_.faces(), velocity_);
  if (const Field* temperature = find_channel(smoke_.channels(), temperature_name))
    add_buoyancy(*temperature, units.heat_lift(scene_), smoke_.faces(), velocity_);
  for (const Vortex& vortex : scene_.vortices) {
    whirl(at_frame(vortex, scene_.context.clock.number_at(frame_)), velocity_, next_velocity_);
    std::swap(velocity_, next_velocity_);
  }
  emit_velocity(scene_, seed_, frame_, velocity_);
  stir(scene_, frame_, velocity_);
}

/// Burning gas expands, and all other gas keeps its volume.
void Solver::project() {
  std::optional<Scratch<Field>> expansion;
  if (smoke_.burns() && scene_.fire.expansion > 0) {
    clear(expansion.emplace(pool_, velocity_.grid(), samples_), samples_);
    smoke_.write_expansion(*expansion);
  }
  pressure_.project(velocity_, solids_, scene_.pressure_tolerance,
                    expansion ? &*expansion : nullptr);
}

void Solver::advect_smoke() {
  const vec3 top_speed = peak(velocity_, samples_);
  require_finite(top_speed.x + top_speed.y + top_speed.z, "the velocity after projection");
  smoke_.prepare({.frame = frame_}, top_speed);
  smoke_.advance(velocity_, solids_);
  smoke_.finish_step(solids_);
}

}  // namespace billow
