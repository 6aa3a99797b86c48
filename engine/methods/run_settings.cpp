#include "methods/run_settings.hpp"

#include "import/play/imported_flow.hpp"
#include "methods/method_list.hpp"
#include "solver/renewed_flow.hpp"
#include "solver/solver.hpp"

namespace billow {

FlowSettings default_target() { return {Grid(2, {24, 32, 1}), {}}; }

FlowSettings default_source() {
  // The source is lower than the result, so it needs larger numbers for the same speeds in cells.
  return {Grid(2, {128, 192, 1}),
          {.emitters = {{.speed = 0.15F}}, .buoyancy = 0.1F, .vorticity = 0.15F}};
}

const MethodInfo& RunSettings::method_info() const { return method_named(method); }

bool RunSettings::needs_source() const {
  return method_info().source_use(*this) == SourceUse::each_frame;
}

std::unique_ptr<Flow> RunSettings::make_flow(Role role) const {
  const FlowSettings& settings = flow(role);
  const bool is_source = role == Role::source;
  std::unique_ptr<Flow> made;
  if (settings.is_imported()) {
    made = std::make_unique<ImportedFlow>(
        settings.opened.value, is_source && source_loops() ? Playback::looping : Playback::once);
  } else {
    const auto make_solver = [settings, own_seed = seed_of(role)]() -> std::unique_ptr<Flow> {
      return std::make_unique<Solver>(settings.grid, settings.scene, own_seed);
    };
    made = is_source && source_pace().renews ? std::make_unique<RenewedFlow>(make_solver)
                                             : make_solver();
  }
  if (!is_source || source_pace() == Pace{}) return made;
  return std::make_unique<PacedFlow>(std::move(made), source_pace());
}

Pace RunSettings::source_pace() const {
  constexpr int frames_to_develop = 40;
  if (source.is_live()) return {};
  const bool renews = !source.is_imported() && source_start != 0 &&
                      (target.is_imported() || method_info().renews_source);
  if (target.sequence() == nullptr) return {.start = source_start.value_or(0), .renews = renews};
  const float target_speed = target.sequence()->top_speed() * static_cast<float>(upres);
  // A built-in source moves about as far in a frame as the fine smoke does in a step.
  Pace pace{.start = frames_to_develop,
            .rate = std::min(steps_for(target_speed), substeps.value_or(most_substeps)),
            .renews = renews};
  if (const Sequence* files = source.sequence()) {
    pace.start = std::min(frames_to_develop, files->frames() / 3);
    pace.rate = std::max(pace.rate / steps_for(files->top_speed()), 1);
  }
  pace.start = source_start.value_or(pace.start);
  return pace;
}

bool RunSettings::source_loops() const {
  return source.sequence() != nullptr &&
         source.sequence()->frames() < source_pace().frame_at(frames);
}

Scene RunSettings::fine_scene() const {
  Scene scene = target.scene;
  if (target.is_imported()) {
    scene = {.emitters = {},
             .open = all_sides_open,
             .advection = scene.advection,
             .follow = imported_follow,
             .emits_as_target = true,
             .imported_channels = result_channels()};
  }
  for (Emitter& emitter : scene.emitters) {
    if (method_info().carries_channels) break;
    emitter.dye = emitter.fuel = emitter.temperature = 0;
    emitter.colour = vec3(1);
  }
  scene.zones = regions;
  if (substeps || target.is_imported()) scene.substeps = substeps;
  return scene;
}

std::vector<std::string> RunSettings::result_channels() const {
  return method_info().carries_channels ? target.channels() : std::vector<std::string>{};
}

}  // namespace billow
