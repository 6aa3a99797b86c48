#include "method/carrier.hpp"

#include "core/error.hpp"
#include "grid/calculus.hpp"

namespace billow {

Carrier::Carrier(const Grid& coarse, int factor, const Scene& scene)
    : scene_(scene),
      factor_(factor),
      coarse_samples_(coarse.all_samples()),
      fine_samples_(coarse.refined(factor).all_samples()),
      upsampler_(coarse, coarse.refined(factor), factor),
      velocity_(coarse.refined(factor)),
      smoke_(coarse.refined(factor), scene) {
  if (scene.follow > 0 || scene.emits_as_target)
    follower_.emplace(coarse, factor, scene.follow, scene.emits_as_target);
}

void Carrier::begin_frame(const FlowFrame& target) {
  frame_ = target.number;
  target_speed_ = peak(target.velocity, coarse_samples_) * static_cast<float>(factor_);
  require_finite(target_speed_.x + target_speed_.y + target_speed_.z, "the target's velocity");
  upsampler_.load(target.velocity);
  blockage_.update(scene_, target, factor_);
  weighting_ = Weighting(scene_, velocity_.grid(), frame_);
  if (follower_) followed_ = follower_->begin_frame(target);
}

void Carrier::carry(const FaceField* detail, vec3 detail_speed) {
  require_finite(detail_speed.x + detail_speed.y + detail_speed.z, "the detail");
  smoke_.prepare(frame_, target_speed_ + detail_speed, followed_);
  upsampler_.write(smoke_.faces(), velocity_, detail);
  smoke_.advance(velocity_, solids());
  finish_frame();
}

void Carrier::carry_by(vec3 reach, FunctionRef<void(Field&)> place, std::span<const Box> more) {
  require_finite(reach.x + reach.y + reach.z, "the detail");
  smoke_.prepare(frame_, reach, follower_ ? followed_ : more);
  smoke_.advance_to(place, solids());
  finish_frame();
}

void Carrier::take_curl(const Region& region, Potential& potential, FaceField& detail) const {
  weighting_.apply(region, potential.components());
  blockage_.fade(scene_.open, region, potential);
  potential.curl(region, detail);
}

void Carrier::finish_frame() {
  if (follower_) {
    follower_->pull(smoke_);
    smoke_.remove_from(solids());
  }
  smoke_.remove_from(blockage_.marked());
}

void Carrier::restore(const PackedField& density, const FlowFrame* target) {
  smoke_.restore(density);
  if (follower_) follower_->reset();
  if (target != nullptr) begin_frame(*target);
}

const FaceField& Carrier::whole_velocity(const FaceField* detail) {
  upsampler_.write(fine_samples_, velocity_, detail);
  return velocity_;
}

double Carrier::bytes_needed(const Grid& fine) {
  return (fine.dim() + 3.25) * sizeof(float) * static_cast<double>(fine.storage());
}

}  // namespace billow
