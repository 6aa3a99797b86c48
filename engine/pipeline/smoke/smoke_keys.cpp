// The part of `SmokeShot` that finds the keys that cannot act.

#include <fmt/format.h>

#include "methods/method_info.hpp"
#include "pipeline/smoke/smoke_shot.hpp"

namespace billow {
namespace {

void mark_idle_in_shape(const Shape& shape, const std::string& prefix, IdleKeys& idle) {
  idle.mark_if(shape.is_placed_by_files(), "its file places it in the world; offset moves it",
               {"position", "radius"}, prefix);
  idle.mark_if(shape.kind == ShapeKind::box, "the shape is a box", {"radius"}, prefix);
  idle.mark_if(shape.kind != ShapeKind::box, "the shape is no box", {"size"}, prefix);
  idle.mark_if(shape.kind == ShapeKind::sphere, "the shape is a sphere", {"rotation"}, prefix);
  idle.mark_if(shape.kind != ShapeKind::cylinder, "the shape is no cylinder", {"length", "axis"},
               prefix);
  idle.mark_if(!shape.is_from_files(), "the shape is no mesh, level_set or picture",
               {"path", "thickness", "resolution", "frame_offset"}, prefix);
}

void mark_idle_in_obstacle(const Shape& shape, const std::string& prefix, IdleKeys& idle) {
  mark_idle_in_shape(shape, prefix, idle);
  idle.mark_if(shape.swing == vec3(0), "the shape has no swing", {"period"}, prefix);
}

void mark_idle_in_flow(const FlowSettings& flow, Role role, IdleKeys& idle) {
  const std::string name(name_of(role));
  const std::string prefix = name + '.';
  // The fine smoke of an imported target is advected as its scene says.
  const std::string from_files = fmt::format("the {} comes from files", name);
  if (role == Role::target) {
    idle.mark_all_but(flow.is_imported(), from_files, name,
                      {"path", "files", "advection", "obstacles"});
  } else {
    idle.mark_all_but(flow.is_imported(), from_files, name, {"path", "files", "start", "still"});
  }
  idle.mark_if(!flow.is_imported(), fmt::format("there is no {}.path", name), {"files"}, prefix);
  idle.mark_if(flow.grid.dim() == 2, "the run is 2D", {"open.back", "open.front"}, prefix);

  const Scene& scene = flow.scene;
  const auto emits = [&](float Emitter::* what) {
    return std::ranges::any_of(scene.emitters, [&](const Emitter& e) { return e.*what > 0; });
  };
  const std::string no_fuel = fmt::format("no emitter of the {} has fuel", name);
  idle.mark_all_but(!emits(&Emitter::fuel), no_fuel, prefix + "fire", {"cooling", "lift"});
  idle.mark_if(!emits(&Emitter::fuel) && !emits(&Emitter::temperature),
               no_fuel + " or a temperature", {"fire"}, prefix);
  for (std::size_t i = 0; i < scene.emitters.size(); ++i) {
    const std::string item = fmt::format("{}emitters.{}.", prefix, i);
    mark_idle_in_shape(scene.emitters[i].shape, item, idle);
    idle.mark_if(scene.emitters[i].period == 0, "the emitter has no period", {"duty"}, item);
  }
  for (std::size_t i = 0; i < scene.vortices.size(); ++i)
    idle.mark_if(flow.grid.dim() == 2, "the run is 2D", {"axis", "length", "lift"},
                 fmt::format("{}vortices.{}.", prefix, i));
  for (std::size_t i = 0; i < scene.obstacles.size(); ++i)
    mark_idle_in_obstacle(scene.obstacles[i], fmt::format("{}obstacles.{}.", prefix, i), idle);
}

void mark_idle_in_smoke(const Preset& preset, const ParameterTable& table, WithSource with_source,
                        IdleKeys& idle) {
  const MethodInfo& method = preset.method_info();
  for (const Parameter& parameter : table) {
    idle.mark_if(!method.reads(parameter.section), "the method is " + preset.method,
                 {parameter.key});
  }
  method.mark_idle_keys(preset, idle);
  idle.mark_if(preset.target.is_imported() && !preset.obstructs_files,
               "the target comes from files, and target.files.add_obstacles is off",
               {"target.obstacles"});
  idle.mark_if(preset.target.scene.obstacles.empty(), "there are no target.obstacles",
               {"target.files.add_obstacles"});
  idle.mark_if(!preset.has_obstacles(Role::target) || preset.is_replay(),
               "no obstacles are added to a target", {"target.files.deflect"});
  idle.mark_if(with_source == WithSource::if_needed && method.source_use(preset) == SourceUse::none,
               "this run uses no source", {"source"});
  for (const Role role : {Role::target, Role::source})
    mark_idle_in_flow(preset.flow(role), role, idle);
  for (std::size_t i = 0; i < preset.source.scene.emitters.size(); ++i) {
    idle.mark_if(with_source == WithSource::if_needed, "the source is neither shown nor exported",
                 {"colour", "dye"}, fmt::format("source.emitters.{}.", i));
  }
  for (std::size_t i = 0; i < preset.regions.size(); ++i)
    mark_idle_in_obstacle(preset.regions[i].shape, fmt::format("regions.{}.", i), idle);
}

void mark_idle_in_pictures(const SmokeShot& shot, WithSource with_source, IdleKeys& idle) {
  const Preset& preset = shot.preset();
  idle.mark_if(shot.is_look_alone(), "the look is written alone; see picture.look_in_scene",
               {"render", "picture.alpha"});
  idle.mark_if(preset.target.grid.dim() == 2, "the run is 2D",
               {"camera", "render.anisotropy", "render.ground", "render.ground_colour"});
  idle.mark_if(preset.is_replay(), "finished frames come without a target or a source",
               {"picture.layout"});
  idle.mark_if(!preset.render.ground, "render.ground is off", {"render.ground_colour"});
  const bool shows_solids =
      preset.has_obstacles(Role::target) ||
      (with_source == WithSource::always && preset.has_obstacles(Role::source));
  idle.mark_if(!shows_solids, "there is no obstacle to draw", {"render.obstacle"});
  const bool shows_flame = shot.setup().burns(Role::target) ||
                           (with_source == WithSource::always && shot.setup().burns(Role::source));
  idle.mark_if(!shows_flame, "nothing burns", {"fire", "kelvin", "soot"}, "render.");
}

}  // namespace

void SmokeShot::mark_idle_keys(const ParameterTable& table, WithSource with_source,
                               IdleKeys& idle) const {
  idle.mark_all_but(true, "there is no surface.path", "surface", {"path"});
  idle.mark_if(true, "there is no surface.path", {"render.gloss", "render.glow"});
  mark_idle_in_smoke(preset(), table, with_source, idle);
  mark_idle_in_pictures(*this, with_source, idle);
}

}  // namespace billow
