#include "methods/fine_smoke/fine_smoke.hpp"

#include "core/error.hpp"
#include "grid/calculus.hpp"
#include "methods/fine_smoke/channel_guide.hpp"
#include "methods/fine_smoke/colour_guide.hpp"
#include "methods/fine_smoke/density_guide.hpp"
#include "methods/fine_smoke/target_scalar.hpp"
#include "solver/advection.hpp"

namespace billow {

FineSmoke::FineSmoke(const Grid& coarse, int factor, const Scene& scene)
    : scene_(scene),
      factor_(factor),
      coarse_samples_(coarse.all_samples()),
      fine_samples_(coarse.refined(factor).all_samples()),
      target_velocity_(coarse, coarse.refined(factor), factor),
      smoke_(coarse.refined(factor), scene, pool_) {
  // A step takes U_final, and before the smoke's own fields perhaps a detail that has drifted.
  const int dim = grid().dim();
  pool_.reserve(grid(),
                dim + std::max(Smoke::scratch_fields(scene, dim), scene.substeps == 1 ? 0 : dim));
  guided_cells_.resize(smoke_.scalars().size());
  if (scene.follow == 0 && !scene.emits_as_target) return;
  set_guides([&](std::size_t scalar) {
    return std::make_unique<DensityGuide>(coarse, factor, scene, scalar);
  });
}

void FineSmoke::set_guides(MakeGuide make_guide, Burning burning) {
  const Grid coarse = grid().coarsened(factor_);
  smoke_.expect_changes();
  guides_.clear();
  guides_.resize(smoke_.scalars().size());
  std::vector<std::size_t> colours;
  for (std::size_t scalar = 0; scalar < guides_.size(); ++scalar) {
    const std::string& name = smoke_.scalars()[scalar].name;
    if (is_colour(name)) {
      colours.push_back(scalar);
    } else if (scalar > 0 && scene_.emits_as_target) {
      guides_[scalar] = std::make_unique<ChannelGuide>(coarse, factor_, scalar, burning);
    } else if (scalar == 0 || name == dye_name) {
      guides_[scalar] = make_guide(scalar);
    }
  }
  if (!colours.empty())
    guides_[0] = std::make_unique<ColourGuide>(coarse, factor_, colours, std::move(guides_[0]));
}

void FineSmoke::begin_frame(const FlowFrame& target, float longest_step) {
  scene_.go_to(static_cast<float>(target.number));
  shown_velocity_.reset();
  target_speed_ = peak(target.velocity, coarse_samples_) * static_cast<float>(factor_);
  require_finite(target_speed_.x + target_speed_.y + target_speed_.z, "the target's velocity");
  target_velocity_.load(target.velocity);
  obstacles_.update(scene_, target, factor_);
  zone_weights_ = ZoneWeights(scene_, grid(), target.number);
  for (std::size_t scalar = 0; scalar < guides_.size(); ++scalar) {
    guided_cells_[scalar].clear();
    if (guides_[scalar]) guides_[scalar]->begin_frame(target, smoke_, guided_cells_[scalar]);
    if (!scene_.emits_as_target) continue;
    const float top = peak(target.scalar(scalar));
    smoke_.set_scale(scalar, top);
    smoke_.set_has_background(scalar, has_background(target.scalar(scalar), top));
  }

  const int count = scene_.substeps.value_or(
      steps_for(std::max({target_speed_.x, target_speed_.y, target_speed_.z}), longest_step));
  steps_.clear();
  for (int index = 0; index < count; ++index)
    steps_.push_back({.frame = target.number, .index = index, .count = count});
}

void FineSmoke::advect(const FaceField* detail, vec3 detail_speed) {
  if (detail == nullptr || steps_.size() == 1) {
    for (const Step& step : steps_) advect(step, detail, detail_speed);
    return;
  }
  // Detail that stood still while the smoke streamed through it would only leave ribs.
  for (const Step& step : steps_) {
    begin_step(step, target_speed_ + detail_speed);
    Scratch<FaceField> velocity(pool_, grid(), smoke_.faces());
    target_velocity_.write(smoke_.faces(), velocity);
    {
      Scratch<FaceField> drifted(pool_, grid(), smoke_.faces());
      const float since_middle = step.progress() - step.duration() / 2 - 0.5F;
      billow::advect(*detail, velocity, smoke_.faces(),
                     {.scheme = Advection::semi_lagrangian, .duration = since_middle}, drifted,
                     drifted);
      obstacles_.cut_out(smoke_.faces(), drifted);
      target_velocity_.write(smoke_.faces(), velocity, &drifted);
    }
    smoke_.advance(velocity, solids());
    finish_step(step);
  }
}

void FineSmoke::advect(Step step, const FaceField* detail, vec3 detail_speed) {
  begin_step(step, target_speed_ + detail_speed);
  Scratch<FaceField> velocity(pool_, grid(), smoke_.faces());
  target_velocity_.write(smoke_.faces(), velocity, detail);
  smoke_.advance(velocity, solids());
  finish_step(step);
}

const Region& FineSmoke::begin_traced_step(Step step, SpeedIn speed_in, vec3 detail_speed) {
  begin_step(step, target_speed_ + detail_speed, &speed_in);
  return smoke_.faces();
}

void FineSmoke::finish_traced_step(Step step, Trace trace) {
  smoke_.advance(Trace(std::move(trace)), solids());  // Its fields go back to the pool here.
  finish_step(step);
}

void FineSmoke::place(const PlacedDensity& density, const FaceField* detail) {
  const Step whole_frame{.frame = steps_.front().frame};
  if (guides_.empty()) guided_cells_[0].assign(density.new_cells.begin(), density.new_cells.end());
  begin_step(whole_frame, density.reach);
  Scratch<FaceField> velocity(pool_, grid(), smoke_.faces());
  if (!smoke_.channels().empty()) target_velocity_.write(smoke_.faces(), velocity, detail);
  smoke_.advance_to(density.write, velocity, solids());
  finish_step(whole_frame);
}

void FineSmoke::take_curl(const Region& region, Potential& potential, FaceField& detail) const {
  zone_weights_.apply(region, potential.components());
  obstacles_.fade(scene_.open, region, potential);
  potential.curl(region, detail);
}

void FineSmoke::begin_step(Step step, vec3 top_speed, const SpeedIn* speed_in) {
  require_finite(top_speed.x + top_speed.y + top_speed.z, "the detail");
  obstacles_.move_to(scene_, grid(), step);
  smoke_.prepare(step, top_speed, guided_cells_, speed_in);
}

void FineSmoke::finish_step(Step step) {
  for (const auto& guide : guides_) {
    if (guide) guide->pull(step, smoke_);
  }
  if (!guides_.empty()) smoke_.remove_from(solids());
  smoke_.remove_from(obstacles_.solid_cells());
  smoke_.finish_step(solids(), obstacles_.solid_cells());
}

void FineSmoke::restore(const SmokeState& state, const FlowFrame* target) {
  shown_velocity_.reset();
  smoke_.restore(state);
  for (const auto& guide : guides_) {
    if (guide) guide->reset();
  }
  if (target != nullptr) begin_frame(*target);
}

const FaceField& FineSmoke::whole_velocity(const FaceField* detail) {
  return velocity_on(fine_samples_, detail);
}

const FaceField& FineSmoke::velocity_on(const Region& cells, const FaceField* detail) {
  target_velocity_.write(cells, shown_velocity_.emplace(pool_, grid(), cells), detail);
  return *shown_velocity_;
}

}  // namespace billow
