#include "methods/guided/guided.hpp"

#include <algorithm>
#include <cmath>

#include "core/random.hpp"
#include "grid/calculus.hpp"
#include "grid/interpolation.hpp"
#include "grid/storage.hpp"
#include "methods/fine_smoke/sharp_births.hpp"
#include "methods/guided/room.hpp"
#include "methods/guided/sharp_guide.hpp"
#include "methods/guided/velocity_blending.hpp"
#include "methods/method_info.hpp"
#include "methods/run_parameters.hpp"
#include "parameters/values.hpp"
#include "solver/units.hpp"

namespace billow {
namespace {

constexpr std::string_view example_name = "example";
constexpr std::string_view steering_name = "steering by relief";
constexpr std::string_view controls_name = "controls";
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
  options.seams = Seams::none;
  return options;
}

std::string settings_read_by_guided(RunSettings run) {
  const std::vector<std::string> unread = seam_optimisation_keys();
  std::string values;
  for (const Parameter& parameter : method_parameters(run)) {
    if (run.method_info().reads(parameter.section) &&
        std::ranges::count(unread, parameter.key) == 0)
      values += shown_value_of(parameter).dump() + ' ';
  }
  return values;
}

vec3 middle_of(ivec3 block) { return static_cast<float>(block_size) * position_of(block); }

/// Eddies as wide as all the smoke would move it, and not roughen it. Returns the share of the
/// stirring that suits smoke of so many fine cells.
float room_to_billow(float width) {
  constexpr float too_small = 17;
  constexpr float wide_enough = 32;
  constexpr float least = 0.15F;
  return glm::mix(least, 1.0F, glm::smoothstep(too_small, wide_enough, width));
}

/// Changes `look` to what it would be if no region had a weight.
void discount_regions(const ZoneWeights& weights, Look& look) {
  if (weights.empty()) return;
  for_each_cell(Region(look.relief[0].areas.samples()), [&](ivec3 block) {
    const float weight = weights.at(middle_of(block));
    for (ReliefMap& map : look.relief) {
      map.areas[block] *= weight * weight;
      map.angles[block] *= weight;
    }
  });
}

}  // namespace

Guided::Guided(const SmokeSetup& run)
    : FineSmokeMethod(run.target.grid, run.motion_factor(), guided_scene(run)),
      factor_(run.motion_factor()),
      seed_(run.seed_of(Role::target)),
      options_(run.options<GuidedOptions>()),
      patch_width_(static_cast<float>(run.options<TransferOptions>().narrow_patch) /
                   static_cast<float>(factor_)),
      settings_(settings_read_by_guided(run)),
      target_density_(run.target.grid, 0),
      last_target_velocity_(run.target.grid),
      chooser_(run),
      wanted_(chooser_.usual()),
      meter_(run.fine_grid(), fine_smoke_.pool()),
      seeding_(run.fine_grid()),
      solver_(fine_smoke_, run.motion_factor()) {
  frame_.is_still = run.has_still_target();
  frame_.controls = Controls(run.fine_grid().coarsened(block_size));
  fine_smoke_.set_guides(
      [&](std::size_t scalar) {
        return std::make_unique<SharpGuide>(fine_smoke_, factor_, scalar, options_, frame_,
                                            solver_.detail());
      },
      Burning::sparing);
  constexpr double bytes_to_steer_a_block = 24 * sizeof(float);
  MemoryLedger::expect(bytes_to_steer_a_block *
                       static_cast<double>(run.fine_grid().coarsened(block_size).cells().volume()));
  if (run.target.is_imported()) {
    fit_.emplace();
  } else if (const auto scalar = index_of(fine_smoke_.smoke().scalars(), temperature_name)) {
    heat_ = Heat{*scalar, TargetScalar(run.target.grid, *scalar)};
  }
  if (options_.example > 0) {
    const TransferOptions options = example_options(run);
    example_.emplace(fine_smoke_, run.source.grid, factor_, options,
                     std::make_unique<VelocityBlending>(options));
  }
}

void Guided::advance(const MethodInput& input) {
  // A cloud of one frame has had no time to billow, so it is stirred where it stands. In the last
  // round it comes to rest, and regains its mass.
  constexpr int rounds_of_stirring = 10;
  is_stirred_ = frame_.is_still;
  for (int round = 1; is_stirred_ && round <= rounds_of_stirring; ++round)
    make_frame(input, input.target.number + round);
  is_stirred_ = false;
  make_frame(input, input.target.number);
}

void Guided::make_frame(const MethodInput& input, int noise_frame) {
  StageTimer timer(report_,
                   {"observe", "split", "search", "seed", "advect", "forces", "project", "smoke"});

  // Learn how fast and how buoyant the target is, and move the simulation to its smoke.
  fine_smoke_.begin_frame(input.target, longest_step());
  observe(input.target);
  solver_.follow_smoke(input.target, frame_.target.threshold);
  timer.finish("observe");

  // Find the patches of the source that fit this frame, as the paper does (Algorithm 1).
  const bool has_new_matches = search_if_due(input, timer);
  timer.finish("search");

  // Compare the smoke's look with the source's at those places, and seed it with their eddies.
  constexpr float between_measurements = 1.5F;  // In coarse cells of travel.
  measurements_.add_frame(frame_.target.speed);
  if (has_new_matches || !has_controls() || measurements_.has_passed(between_measurements)) {
    steer(input.target);
  } else if (frame_.controls.softness > 0 || frame_.controls.thinning > wanted_.sharpness) {
    steering_.steer_edges(measure_veil(smoke().density(), smoke().region()), wanted_,
                          frame_.controls);
  }
  const Field energies = damp();
  if (is_starting_) {
    seed(energies, noise_frame);
    solver_.project(options_.pressure_tolerance);
  }
  timer.finish("seed");

  // Seeds have divergence, so they come in with the forces, which the projection follows.
  for (const Step& step : fine_smoke_.steps()) {
    carry(step, input.target, timer);
    if (step.is_first() && !is_starting_) seed(energies, noise_frame);
    timer.finish("seed");
    accelerate(step, timer);
  }
  report_.active_cells = solver_.active().cells().cells();
}

/// Long steps lose the finest eddies, of which a rough look is made.
float Guided::longest_step() const {
  constexpr float usual = 0.26F;
  constexpr float rough = 0.34F;
  if (!fine_smoke_.may_be_traced()) return longest_plain_step;
  return glm::mix(longest_traced_step, longest_plain_step,
                  glm::smoothstep(usual, rough, steering_.finest_relief()));
}

void Guided::observe(const FlowFrame& target) {
  const float last_speed = std::exchange(frame_.target, measure_target(target)).speed;
  if (is_stirred_) {
    // These are in coarse cells a round. A small cloud would be torn apart at the full speed.
    constexpr float fastest = 0.5F;
    constexpr float for_a_cell_of_width = 0.06F;
    frame_.target.speed = std::min(for_a_cell_of_width * frame_.target.width, fastest);
    for_each_cell(target.density.samples(),
                  [&](ivec3 cell) { frame_.target.relative_speed[cell] = 1; });
  }
  room_ = room_to_billow(frame_.target.width * static_cast<float>(factor_));
  is_starting_ = last_speed == 0;
  if (is_starting_) searches_ = measurements_ = {};
  constexpr float most_speed_up = 8;
  speed_up_ = last_speed > 0 ? std::min(frame_.target.speed / last_speed, most_speed_up) : 1;
  target_density_.begin_frame(target);
  if (heat_) heat_->target.begin_frame(target);
  if (!fit_) {
    const Units units(target.density.grid());
    buoyancy_ = units.lift(fine_smoke_.scene());
    if (heat_) heat_->lift = units.heat_lift(fine_smoke_.scene());
    return;
  }
  frame_.walls = find_walls(target);
  // No buoyancy changes the speed so abruptly. A new time scale does, and that changes the
  // buoyancy.
  constexpr float abrupt = 1.4F;
  if (speed_up_ > abrupt || speed_up_ < 1 / abrupt) {
    fit_.emplace();
  } else {
    fit_->observe(last_target_velocity_, target, find_emitters(target_density_));
  }
  last_target_velocity_ = target.velocity.clone();
  buoyancy_ =
      enough_to_billow(fit_->buoyancy(), room_ * frame_.target.speed, target_density_.peak());
}

/// The patches only give seeds and a trend of the look, so they serve until the smoke has left
/// them.
bool Guided::search_if_due(const MethodInput& input, StageTimer& timer) {
  if (!example_) return false;
  searches_.add_frame(frame_.target.speed);
  if (has_controls() && !searches_.has_passed(patch_width_)) {
    example_->keep_detail(input.target, report_);
    return false;
  }
  example_->advance(input, report_, timer, searches_.start_again().frames);
  wanted_ = chooser_.wanted(*input.source, example_->lattice());
  return true;
}

void Guided::steer(const FlowFrame& target) {
  Look look = meter_.measure(smoke().density(), smoke().region(), target.velocity);
  discount_regions(fine_smoke_.zone_weights(), look);
  if (!example_) wanted_ = chooser_.usual();
  frame_.controls = steering_.update(look, wanted_, measurements_.start_again().travel);
  settings_of_controls_ = settings_;
  // Heavy smoke lies in layers, which buoyancy does not lift into billows, but only ripples.
  constexpr float most_if_heavy = 0.5F;
  if (buoyancy_.y < 0) frame_.controls.lift = std::min(frame_.controls.lift, most_if_heavy);

  // Eddies are confined as fast as the flow around them moves.
  for_each_cell(Region(look.relief[0].areas.samples()), [&](ivec3 block) {
    const float flow =
        interpolate(frame_.target.relative_speed, middle_of(block) / static_cast<float>(factor_));
    for (int octave = 0; octave < relief_octaves; ++octave) {
      // The finest octave is the first to blow up in a step that is too long for it.
      float& strength = frame_.controls.confinement[octave][block];
      if (strength > 0) strength *= octave == 0 ? std::min(flow, 1.0F) : flow;
    }
  });
}

/// Slows each block's eddies, and returns the energy that it is to gain. The controls are for air
/// that moves at the smoke's mean speed, outside any region, so they are fitted to the block first.
Field Guided::damp() {
  // These rates are for each coarse cell of travel.
  constexpr float seeding_rate = 3;
  constexpr float damping_in_still_air = 0.35F;
  constexpr float damping_by_weight = 2;
  const float travel = frame_.target.speed;
  const float speed = travel * static_cast<float>(factor_);
  const float seeded_share = is_starting_ ? 1 : 1 - std::exp(-seeding_rate * travel);

  const Controls& controls = frame_.controls;
  const Field eddy_speeds = seeding_.measure(solver_.detail(), solver_.faces());
  Field kept(eddy_speeds.grid());
  Field energies(eddy_speeds.grid());
  for_each_cell(Region(kept.samples()), [&](ivec3 block) {
    const vec3 middle = middle_of(block);
    const vec3 in_target = middle / static_cast<float>(factor_);
    const float flow = interpolate(frame_.target.relative_speed, in_target);
    const float weight = fine_smoke_.zone_weights().at(middle);
    const float damping = controls.damping[block] +
                          damping_in_still_air * std::max(1 - 2 * flow, 0.0F) -
                          damping_by_weight * std::log(std::clamp(weight, 1e-9F, 1.0F));
    // No eddy outruns the flow, as those would that stay where it is stretched, against a floor.
    const float fastest = std::max(flow, 1.0F) * speed;
    kept[block] =
        std::min(speed_up_ * std::exp(-travel * damping), fastest / (eddy_speeds[block] + 1e-20F));

    const float left = kept[block] * eddy_speeds[block];
    // Eddies that turn more slowly than they are drawn out would only leave straight threads.
    constexpr float eddy_girth = 26;  // In fine cells.
    const float pace =
        std::max(flow * speed, eddy_girth * interpolate(frame_.target.stretching, in_target));
    const float wanted = controls.seeding[block] * room_ * weight * pace;
    energies[block] = seeded_share * std::max(wanted * wanted - left * left, 0.0F);
  });
  solver_.rescale(kept);
  return energies;
}

void Guided::seed(const Field& energies, int frame) {
  const float speed = frame_.target.speed * static_cast<float>(factor_);
  constexpr float noise_per_speed = 0.6F;  // It is about as fast as the patches.
  seeding_.add({.example = example_ ? &example_->detail() : nullptr,
                .example_share = options_.example / 2,
                .noise_speed = noise_per_speed * speed,
                .noise_passes = frame_.controls.seed_smoothing,
                .noise_key = scramble(scramble(seed_) + frame),
                .energies = energies},
               solver_.faces(), solver_.detail());
}

/// One trace carries the detail, the smoke and its map.
void Guided::carry(Step step, const FlowFrame& target, StageTimer& timer) {
  const vec3 detail_speed = peak(*detail(), solver_.faces());
  if (!fine_smoke_.may_be_traced()) {
    fine_smoke_.advect(step, detail(), detail_speed);
    timer.finish("smoke");
    solver_.advect(step.duration(), {});
    timer.finish("advect");
    return;
  }
  const Region& traced = fine_smoke_.begin_traced_step(
      step, [&](const Box& cells) { return solver_.speed_in(cells, target.velocity); },
      detail_speed);
  timer.finish("smoke");
  Trace trace = solver_.advect(step.duration(), traced);
  timer.finish("advect");
  fine_smoke_.finish_traced_step(step, std::move(trace));
  timer.finish("smoke");
}

void Guided::accelerate(Step step, StageTimer& timer) {
  const auto factor = static_cast<float>(factor_);
  const float travel = frame_.target.speed * step.duration();

  // Confinement is explicit, and would blow up in a step far longer than the automatic ones.
  constexpr float longest_travel = 2.5F;  // In fine cells.
  solver_.confine(frame_.controls.confinement, std::min(travel * factor, longest_travel));
  const float lift = frame_.controls.lift * factor * step.duration();
  solver_.add_buoyancy(smoke().density(), target_density_.at(step), lift * buoyancy_);
  if (heat_) {
    solver_.add_buoyancy(fine_smoke_.smoke().scalars()[heat_->scalar].values,
                         heat_->target.at(step), lift * heat_->lift);
  }
  // At a freedom of 1, detail wider than a few coarse cells decays in the time that the smoke takes
  // to cross one.
  const float freedom = options_.freedom;
  solver_.relax_large_scales(2 * freedom * freedom, 1 - std::exp(-2 * travel / (1 + freedom)));
  timer.finish("forces");

  // The frame's last step removes whatever divergence the others have left.
  constexpr float looser_within_a_frame = 10;
  solver_.project(options_.pressure_tolerance * (step.is_last() ? 1 : looser_within_a_frame));
  timer.finish("project");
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
  if (!settings_of_controls_.empty()) {
    state.attachments.put(controls_name, settings_of_controls_, frame_.controls, wanted_, searches_,
                          measurements_);
  }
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
  searches_ = measurements_ = {};
  settings_of_controls_.clear();
  state.attachments.get(controls_name, settings_of_controls_, frame_.controls, wanted_, searches_,
                        measurements_);
  if (fit_) state.attachments.get(fit_name, fit_.emplace());

  frame_.target = target != nullptr ? measure_target(*target) : TargetMeasures{};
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
