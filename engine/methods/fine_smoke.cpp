#include "methods/fine_smoke.hpp"

#include "core/error.hpp"
#include "grid/calculus.hpp"

namespace billow {

FineSmoke::FineSmoke(const Grid& coarse, int factor, const Scene& scene)
    : scene_(scene),
      factor_(factor),
      coarse_samples_(coarse.all_samples()),
      fine_samples_(coarse.refined(factor).all_samples()),
      target_velocity_(coarse, coarse.refined(factor), factor),
      final_velocity_(coarse.refined(factor)),
      smoke_(coarse.refined(factor), scene) {
  if (scene.follow == 0 && !scene.emits_as_target) return;
  for (std::size_t scalar = 0; scalar < smoke_.scalars().size(); ++scalar)
    guides_.emplace_back(coarse, factor, scene, scalar);
}

void FineSmoke::begin_frame(const FlowFrame& target) {
  frame_ = target.number;
  target_speed_ = peak(target.velocity, coarse_samples_) * static_cast<float>(factor_);
  require_finite(target_speed_.x + target_speed_.y + target_speed_.z, "the target's velocity");
  target_velocity_.load(target.velocity);
  obstacles_.update(scene_, target, factor_);
  zone_weights_ = ZoneWeights(scene_, final_velocity_.grid(), frame_);
  guided_cells_.clear();
  for (DensityGuide& guide : guides_) guide.begin_frame(target, guided_cells_);
}

void FineSmoke::advect(const FaceField* detail, vec3 detail_speed) {
  require_finite(detail_speed.x + detail_speed.y + detail_speed.z, "the detail");
  smoke_.prepare(frame_, target_speed_ + detail_speed, guided_cells_);
  target_velocity_.write(smoke_.faces(), final_velocity_, detail);
  smoke_.advance(final_velocity_, solids());
  finish_frame();
}

void FineSmoke::place(const PlacedDensity& density, const FaceField* detail) {
  require_finite(density.reach.x + density.reach.y + density.reach.z, "the detail");
  smoke_.prepare(frame_, density.reach, guides_.empty() ? density.new_cells : guided_cells_);
  if (!smoke_.channels().empty()) target_velocity_.write(smoke_.faces(), final_velocity_, detail);
  smoke_.advance_to(density.write, final_velocity_, solids());
  finish_frame();
}

void FineSmoke::take_curl(const Region& region, Potential& potential, FaceField& detail) const {
  zone_weights_.apply(region, potential.components());
  obstacles_.fade(scene_.open, region, potential);
  potential.curl(region, detail);
}

void FineSmoke::finish_frame() {
  for (DensityGuide& guide : guides_) guide.pull(smoke_);
  if (!guides_.empty()) smoke_.remove_from(solids());
  smoke_.remove_from(obstacles_.solid_cells());
}

void FineSmoke::restore(const SmokeState& state, const FlowFrame* target) {
  smoke_.restore(state);
  for (DensityGuide& guide : guides_) guide.reset();
  if (target != nullptr) begin_frame(*target);
}

const FaceField& FineSmoke::whole_velocity(const FaceField* detail) {
  target_velocity_.write(fine_samples_, final_velocity_, detail);
  return final_velocity_;
}

double FineSmoke::bytes_needed(const Grid& fine) {
  constexpr double regions_and_upsamplers = 0.25;  // This is in fine fields, like the rest.
  return (fine.dim() + Smoke::fields + regions_and_upsamplers) * sizeof(float) *
         static_cast<double>(fine.storage());
}

}  // namespace billow
