#include "methods/run_settings.hpp"

#include "import/imported_flow.hpp"
#include "methods/method_list.hpp"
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
  if (!settings.is_imported())
    return std::make_unique<Solver>(settings.grid, settings.scene, seed_of(role));
  return std::make_unique<ImportedFlow>(
      settings.opened.value,
      role == Role::source && source_loops() ? Playback::looping : Playback::once);
}

Scene RunSettings::fine_scene() const {
  Scene scene = target.scene;
  if (target.is_imported()) {
    scene = {.emitters = {},
             .open = all_sides_open,
             .advection = scene.advection,
             .follow = imported_follow,
             .emits_as_target = true};
  }
  scene.zones = regions;
  return scene;
}

std::vector<std::string> RunSettings::result_channels() const {
  return method_info().carries_channels ? target.channels() : std::vector<std::string>{};
}

}  // namespace billow
