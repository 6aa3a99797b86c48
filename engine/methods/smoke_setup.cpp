#include "methods/smoke_setup.hpp"

#include "import/play/imported_flow.hpp"
#include "methods/method_info.hpp"
#include "methods/run_parameters.hpp"
#include "methods/still_source.hpp"
#include "parameters/keyed.hpp"
#include "solver/obstructed_flow.hpp"
#include "solver/renewed_flow.hpp"
#include "solver/solver.hpp"

namespace billow {

void SmokeSetup::set_clocks(const std::vector<FrameNumber>& numbers) {
  const Pace pace = source_pace();
  target.scene.context.clock = {numbers};
  source.scene.context.clock = {numbers, pace.start, std::max(pace.rate, 1)};
}

SmokeSetup SmokeSetup::at_frame(int frame) const {
  SmokeSetup run = *this;
  const auto then = std::ranges::lower_bound(earlier, frame, {}, &Earlier::last_frame);
  if (then != earlier.end()) {
    run.method_options = then->method_options;
    run.regions = then->regions;
  }
  show_frame(method_parameters(run), number_of(frame));
  return run;
}

bool SmokeSetup::needs_source() const {
  return RunSettings::needs_source() || std::ranges::any_of(earlier, [&](const Earlier& then) {
           RunSettings run = *this;
           run.method_options = then.method_options;
           return run.needs_source();
         });
}

bool SmokeSetup::is_live(Role role) const {
  return sequence(role) != nullptr && sequence(role)->is_live();
}

std::vector<std::string> SmokeSetup::channels(Role role) const {
  if (role == Role::source && has_still_source()) return {};
  return sequence(role) != nullptr ? sequence(role)->channel_names() : flow(role).scene.channels();
}

bool SmokeSetup::has_smoke(Role role) const {
  return sequence(role) == nullptr || sequence(role)->selection().has_smoke;
}

bool SmokeSetup::burns(Role role) const {
  if (role == Role::source && has_still_source()) return false;
  return sequence(role) != nullptr ? sequence(role)->burns()
                                   : std::ranges::count(channels(role), flame_name) > 0;
}

std::unique_ptr<Flow> SmokeSetup::make_flow(Role role) const {
  if (role == Role::target && !moments.empty())
    return std::make_unique<RetimedFlow>(sequences[index_of(role)], moments);
  if (role == Role::target && target.is_imported() && has_obstacles(role) && !is_replay())
    return std::make_unique<ObstructedFlow>(make_unpaced_flow(role), target.scene, deflects_files);
  if (role == Role::target || source_pace() == Pace{}) return make_unpaced_flow(role);
  if (has_still_source()) return make_still_source(*this);
  return std::make_unique<PacedFlow>(make_unpaced_flow(role), source_pace());
}

std::unique_ptr<Flow> SmokeSetup::make_target_to_draw() const {
  // Obstacles turn the smoke aside, but hardly move it out of a picture.
  if (!target.is_imported() || !moments.empty()) return make_flow(Role::target);
  return std::make_unique<ImportedFlow>(sequences[index_of(Role::target)], Playback::stills);
}

std::unique_ptr<Flow> SmokeSetup::make_unpaced_flow(Role role) const {
  const FlowSettings& settings = flow(role);
  const bool is_source = role == Role::source;
  if (settings.is_imported()) {
    return std::make_unique<ImportedFlow>(sequences[index_of(role)], is_source && source_loops()
                                                                         ? Playback::looping
                                                                         : Playback::once);
  }
  // A style must not change with the seed, or it could not be saved.
  const std::uint32_t own_seed =
      is_source && has_still_source() ? RunSettings{}.seed_of(role) : seed_of(role);
  const auto make_solver = [settings, own_seed](int lag) -> std::unique_ptr<Flow> {
    Scene scene = settings.scene;
    scene.context.clock.start -= lag;
    return std::make_unique<Solver>(settings.grid, scene, own_seed);
  };
  return is_source && source_pace().renews ? std::make_unique<RenewedFlow>(make_solver)
                                           : make_solver(0);
}

Pace SmokeSetup::source_pace() const {
  if (is_replay()) return replay.source_pace.value_or(Pace{});
  if (is_live(Role::source)) return {};
  if (has_still_source())
    return {.start = source_start.value_or(frames_to_develop), .rate = 0, .renews = true};
  const bool renews = !source.is_imported() && source_start != 0 &&
                      (target.is_imported() || method_info().renews_source);
  if (sequence(Role::target) == nullptr)
    return {.start = source_start.value_or(0), .renews = renews};
  const float target_speed =
      sequence(Role::target)->top_speed() * static_cast<float>(motion_factor());
  // A built-in source moves about as far in a frame as the fine smoke does in a step.
  Pace pace{.start = frames_to_develop,
            .rate = std::min(steps_for(target_speed), substeps.value_or(most_substeps)),
            .renews = renews};
  if (const Sequence* files = sequence(Role::source)) {
    pace.start = std::min(frames_to_develop, files->frames() / 3);
    pace.rate = std::max(pace.rate / steps_for(files->top_speed()), 1);
  }
  pace.start = source_start.value_or(pace.start);
  return pace;
}

bool SmokeSetup::source_loops() const {
  return sequence(Role::source) != nullptr && !has_still_source() &&
         sequence(Role::source)->frames() < source_pace().frame_at(frames);
}

Scene SmokeSetup::fine_scene() const {
  Scene scene = target.scene;
  if (target.is_imported()) {
    scene = {.emitters = {},
             .obstacles = obstructs_files ? scene.obstacles : std::vector<Shape>{},
             .open = all_sides_open,
             .advection = scene.advection,
             .context = scene.context,
             .follow = imported_follow,
             .emits_as_target = true,
             .imported_channels = result_channels()};
  }
  for (Emitter& emitter : scene.emitters) {
    if (method_info().carries_channels) break;
    emitter.dye = emitter.fuel = emitter.temperature = 0;
    emitter.colour = vec3(1);
  }
  scene.transport = is_mapped() ? TransportKind::mapped : TransportKind::advected;
  scene.result_ratio = result_ratio();
  scene.zones = regions;
  if (substeps || target.is_imported()) scene.substeps = substeps;
  return scene;
}

std::vector<std::string> SmokeSetup::result_channels() const {
  return method_info().carries_channels ? channels(Role::target) : std::vector<std::string>{};
}

bool SmokeSetup::has_still_target() const {
  const Sequence* files = sequence(Role::target);
  return files != nullptr && files->frames() == 1 && !files->has_velocity();
}

}  // namespace billow
