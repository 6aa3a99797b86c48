#include "methods/guided/guided.hpp"

#include <algorithm>
#include <cmath>

#include "core/random.hpp"
#include "grid/calculus.hpp"
#include "grid/interpolation.hpp"
#include "methods/fine_smoke/sharp_births.hpp"
#include "methods/guided/sharp_guide.hpp"
#include "methods/guided/velocity_blending.hpp"
#include "solver/units.hpp"

namespace billow {
namespace {

constexpr std::string_view example_name = "example";
constexpr std::string_view steering_name = "steering";
constexpr std::string_view fit_name = "buoyancy fit";

Scene guided_scene(const SmokeSetup& run) {
  Scene scene = run.fine_scene();
  scene.substeps = run.substeps;
  return scene;
}

/// The options with which the example's patches are matched and copied.
TransferOptions example_options(const SmokeSetup& run) {
  // The source's eddies have their own size, so at a small factor the band split moves up to them.
  constexpr float least_split = 8;  // In fine cells.
  TransferOptions options = transfer_options(run);
  options.detail_scale *= std::max(least_split / static_cast<float>(run.motion_factor()), 1.0F);
  // With speeds matched, the source's eddies stand for a smaller share of the target at a larger
  // factor. Smaller eddies are slower, by the cube root of their size (Kolmogorov).
  constexpr float usual_factor = 4;
  if (options.match_speed == Toggle::on)
    options.strength *= std::cbrt(usual_factor / static_cast<float>(run.motion_factor()));
  options.seams = Seams::none;
  return options;
}

}  // namespace

Guided::Guided(const SmokeSetup& run)
    : FineSmokeMethod(run.target.grid, run.motion_factor(), guided_scene(run)),
      factor_(run.motion_factor()),
      seed_(run.seed_of(Role::target)),
      options_(run.options<GuidedOptions>()),
      strength_(example_options(run).strength),
      target_density_(run.target.grid, 0),
      last_target_velocity_(run.target.grid),
      style_(run.source.grid, run.motion_factor(), options_),
      seeding_(run.fine_grid()),
      solver_(fine_smoke_, run.motion_factor()) {
  fine_smoke_.set_guides([&](std::size_t scalar) {
    return std::make_unique<SharpGuide>(run.target.grid, factor_, fine_smoke_.scene(), scalar,
                                        options_, measures_);
  });
  if (run.target.is_imported()) {
    fit_.emplace();
  } else {
    buoyancy_ = Units(run.target.grid).lift(run.target.scene);
    if (const auto scalar = index_of(fine_smoke_.smoke().scalars(), temperature_name))
      heat_ = Heat{*scalar, TargetScalar(run.target.grid, *scalar),
                   Units(run.target.grid).heat_lift(run.target.scene)};
  }
  if (options_.example > 0) {
    const TransferOptions options = example_options(run);
    example_.emplace(fine_smoke_, run.source.grid, factor_, options,
                     std::make_unique<VelocityBlending>(options));
  }
}

void Guided::advance(const MethodInput& input) {
  StageTimer timer(report_,
                   {"observe", "split", "search", "seed", "advect", "forces", "project", "smoke"});

  // Learn how fast and how buoyant the target is, and move the simulation to its smoke.
  observe(input.target);
  fine_smoke_.begin_frame(input.target);
  solver_.follow_smoke(input.target, measures_.threshold);
  timer.finish("observe");

  // Find the patches of the source that fit this frame, as the paper does (Algorithm 1).
  if (example_) example_->advance(input, report_, timer);
  timer.finish("search");

  // Seed the detail with them, and steer its energy toward the source's.
  steer_and_seed(input);
  timer.finish("seed");

  for (const Step& step : fine_smoke_.steps()) make_step(step, timer);
  report_.active_cells = solver_.active().cells().cells();
}

void Guided::observe(const FlowFrame& target) {
  const float last_speed = std::exchange(measures_, measure_target(target)).speed;
  constexpr float most_speed_up = 8;
  speed_up_ = last_speed > 0 ? std::min(measures_.speed / last_speed, most_speed_up) : 1;
  target_density_.begin_frame(target);
  if (heat_) heat_->target.begin_frame(target);
  if (!fit_) return;
  // No buoyancy changes the speed so abruptly. A new time scale does, and that changes the
  // buoyancy.
  constexpr float abrupt = 1.4F;
  if (speed_up_ > abrupt || speed_up_ < 1 / abrupt) {
    fit_.emplace();
  } else {
    fit_->observe(last_target_velocity_, target, find_emitters(target_density_));
  }
  last_target_velocity_ = target.velocity.clone();
  buoyancy_ = fit_->buoyancy();
}

void Guided::steer_and_seed(const MethodInput& input) {
  const float travel = measures_.speed;
  const ZoneWeights& weights = fine_smoke_.zone_weights();
  solver_.rescale(speed_up_, weights, measures_.relative_speed, travel);

  const VelocityPyramid& octaves = solver_.octaves();
  ByOctave wanted = style_.wanted(measures_, input.source, report_.source_scale);
  for (float& vorticity : wanted) vorticity *= std::max(strength_, 1e-3F);
  steering_.update(octaves.vorticities({smoke().density(), measures_.threshold, &weights}), wanted,
                   travel);

  constexpr float noise_per_speed = 0.5F;

  const auto level_at = [&](vec3 position) {
    return steering_.seeding() * weights.at(position) *
           interpolate(measures_.relative_speed, position / static_cast<float>(factor_));
  };
  seeding_.add({.example = example_ ? &example_->detail() : nullptr,
                .example_share = options_.example,
                .noise_speed = noise_per_speed * strength_ * travel * static_cast<float>(factor_),
                .noise_key = scramble(scramble(seed_) + input.target.number),
                .level = level_at,
                .rate = 1 - std::exp(-travel)},
               octaves, solver_.detail());
}

void Guided::make_step(Step step, StageTimer& timer) {
  const auto factor = static_cast<float>(factor_);
  const float travel = measures_.speed * step.duration();
  solver_.advect(step.duration());
  timer.finish("advect");

  // Confinement is explicit, and would blow up in a step far longer than the automatic ones.
  constexpr float longest_travel = 2.5F;  // In fine cells.
  ByOctave strengths = steering_.confinement();
  for (float& strength : strengths) strength *= std::min(travel * factor, longest_travel);
  solver_.confine(strengths);
  solver_.add_buoyancy(smoke().density(), target_density_.at_start_of(step),
                       buoyancy_ * factor * step.duration());
  if (heat_) {
    solver_.add_buoyancy(fine_smoke_.smoke().scalars()[heat_->scalar].values,
                         heat_->target.at_start_of(step), heat_->lift * factor * step.duration());
  }
  // At a freedom of 1, detail wider than a few coarse cells decays in the time that the smoke takes
  // to cross one.
  const float freedom = options_.freedom;
  solver_.relax_large_scales(2 * freedom * freedom, 1 - std::exp(-2 * travel / (1 + freedom)));
  timer.finish("forces");

  fine_smoke_.place_obstacles(step);
  solver_.project(options_.pressure_tolerance);
  timer.finish("project");

  fine_smoke_.advect(step, detail(), peak(*detail(), solver_.faces()));
  timer.finish("smoke");
}

FaceField Guided::draft_detail(const MethodInput& input) {
  return example_ ? example_->copied_patches(input) : FaceField(fine_smoke_.grid());
}

Box Guided::occupied() const {
  Box box = solver_.faces().bounds();
  for (std::size_t scalar = 0; scalar < fine_smoke_.smoke().scalars().size(); ++scalar)
    box = united(box, fine_smoke_.smoke().region(scalar).bounds());
  return box;
}

MethodState Guided::save_simulation(MethodState state) const {
  state.smoke = fine_smoke_.smoke().save();
  state.velocity = {solver_.detail(), solver_.faces()};
  state.attachments.put(steering_name, steering_);
  state.attachments.put(fit_name, fit_.value_or(BuoyancyFit{}));
  return state;
}

MethodState Guided::save() const {
  MethodState state;
  if (example_) {
    example_->save_to(state);
    state.attachments.put(example_name, std::exchange(state.velocity, {}));
  }
  return save_simulation(std::move(state));
}

void Guided::restore(const MethodState& state, const FlowFrame* target) {
  FineSmokeMethod::restore(state, target);
  solver_.restore(state.velocity);
  steering_ = {};
  state.attachments.get(steering_name, steering_);
  if (fit_) state.attachments.get(fit_name, fit_.emplace());

  measures_ = target != nullptr ? measure_target(*target) : TargetMeasures{};
  target_density_.reset();
  if (target != nullptr) target_density_.begin_frame(*target);
  if (heat_) heat_->target.reset();
  if (heat_ && target != nullptr) heat_->target.begin_frame(*target);
  last_target_velocity_ =
      target != nullptr ? target->velocity.clone() : FaceField(last_target_velocity_.grid());

  if (!example_) return;
  MethodState of_example{.attachments = state.attachments};
  state.attachments.get(example_name, of_example.velocity);
  example_->restore(of_example, target);
}

}  // namespace billow
