#include "pipeline/key_effects.hpp"

#include <fmt/format.h>

#include "appearance/look_files.hpp"
#include "methods/method_list.hpp"
#include "pipeline/smoke/smoke_pictures.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

void mark_idle_in_shape(const Obstacle& shape, const std::string& prefix, IdleKeys& idle) {
  idle.mark_if(shape.shape == Shape::box, "the shape is a box", {"radius"}, prefix);
  idle.mark_if(shape.shape != Shape::box, "the shape is no box", {"size"}, prefix);
  idle.mark_if(shape.shape != Shape::cylinder, "the shape is no cylinder", {"length", "axis"},
               prefix);
  idle.mark_if(shape.swing == vec3(0), "the shape has no swing", {"period"}, prefix);
}

void mark_idle_in_flow(const FlowSettings& flow, Role role, IdleKeys& idle) {
  const std::string name(name_of(role));
  const std::string prefix = name + '.';
  // The fine smoke of an imported target is advected as its scene says.
  idle.mark_all_but(flow.is_imported(), fmt::format("the {} comes from files", name), name,
                    {"path", "files", role == Role::target ? "advection" : "start"});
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
    idle.mark_if(scene.emitters[i].period == 0, "the emitter has no period", {"duty"},
                 fmt::format("{}emitters.{}.", prefix, i));
  }
  for (std::size_t i = 0; i < scene.obstacles.size(); ++i)
    mark_idle_in_shape(scene.obstacles[i], fmt::format("{}obstacles.{}.", prefix, i), idle);
}

void mark_idle_in_smoke(const Preset& preset, const ParameterTable& table, WithSource with_source,
                        IdleKeys& idle) {
  const MethodInfo& method = preset.method_info();
  for (const Parameter& parameter : table) {
    idle.mark_if(!method.reads(parameter.section), "the method is " + preset.method,
                 {parameter.key});
  }
  method.mark_idle_keys(preset, idle);
  idle.mark_if(with_source == WithSource::if_needed && method.source_use(preset) == SourceUse::none,
               "this run uses no source", {"source"});
  for (const Role role : {Role::target, Role::source})
    mark_idle_in_flow(preset.flow(role), role, idle);
  for (std::size_t i = 0; i < preset.source.scene.emitters.size(); ++i) {
    idle.mark_if(with_source == WithSource::if_needed, "the source is neither shown nor exported",
                 {"colour", "dye"}, fmt::format("source.emitters.{}.", i));
  }
  for (std::size_t i = 0; i < preset.regions.size(); ++i)
    mark_idle_in_shape(preset.regions[i].shape, fmt::format("regions.{}.", i), idle);
}

void mark_idle_in_surface(const Preset& preset, IdleKeys& idle) {
  const bool is_on = preset.surface.is_on();
  const std::string_view reason = "the preset textures a surface";
  idle.mark_if(
      is_on, reason,
      {"upres", "substeps", "target", "source", "regions", "camera.fit", "picture.look_in_scene"});
  idle.mark_if(is_on && preset.method != "none", reason, {"method"});
  for (const MethodInfo* method : all_methods()) {
    if (method->add_parameters != nullptr) idle.mark_if(is_on, reason, {std::string(method->name)});
  }
  idle.mark_all_but(is_on, reason, "render",
                    {"light_azimuth", "lit", "background", "exposure", "gloss", "glow"});
  idle.mark_if(is_on, "a surface takes its texture's scale from surface.size", {"look.size"});
  idle.mark_if(is_on, reason,
               {"opaque_density", "patch", "blur", "uniform", "rotate", "orient", "motion_blur"},
               "look.");
  idle.mark_all_but(!is_on, "there is no surface.path", "surface", {"path"});
  idle.mark_if(!is_on, "there is no surface.path", {"render.gloss", "render.glow"});
}

void mark_idle_in_look(const Preset& preset, IdleKeys& idle) {
  const LookFiles* files = preset.look_files.value.get();
  idle.mark_all_but(files == nullptr, "there is no look.exemplar", "look", {"exemplar"});
  idle.mark_if(files == nullptr, "there is no look.exemplar", {"picture.look_in_scene"});
  idle.mark_if(files != nullptr && !files->has_parameter(),
               "one exemplar leaves nothing to choose between; add look.others or "
               "look.parameter_map",
               {"feature", "features", "feature_scale", "feature_rise", "feature_life"}, "look.");
  idle.mark_if(!preset.appearance.features.empty(), "look.features takes its place",
               {"look.feature"});
  idle.mark_if(
      files != nullptr && !files->exemplars().front().is_video() && files->exemplars().size() == 1,
      "the exemplar is no video", {"look.remove_motion"});
  idle.mark_if(preset.appearance.files.exemplar.starts_with(builtin_prefix),
               "the exemplar is one of Billow's own", {"look.first", "look.last"});
  idle.mark_if(is_look_alone(preset), "the look is written alone; see picture.look_in_scene",
               {"render", "picture.alpha"});
}

void mark_idle_in_pictures(const Preset& preset, WithSource with_source, IdleKeys& idle) {
  idle.mark_if(preset.target.grid.dim() == 2 && !preset.surface.is_on(), "the run is 2D",
               {"camera", "render.anisotropy", "render.ground", "render.ground_colour"});
  idle.mark_if(!preset.render.ground, "render.ground is off", {"render.ground_colour"});
  const auto has_solids = [](const FlowSettings& flow) {
    return !flow.is_imported() && !flow.scene.obstacles.empty();
  };
  const bool shows_solids =
      has_solids(preset.target) || (with_source == WithSource::always && has_solids(preset.source));
  idle.mark_if(!shows_solids, "there is no obstacle to draw", {"render.obstacle"});
  const bool shows_flame =
      preset.target.burns() || (with_source == WithSource::always && preset.source.burns());
  idle.mark_if(!shows_flame, "nothing burns", {"fire", "kelvin", "soot"}, "render.");
}

}  // namespace

IdleKeys idle_keys_of(Preset preset, WithSource with_source) {
  const ParameterTable table = parameters_of(preset);
  IdleKeys idle(table);
  mark_idle_in_surface(preset, idle);
  mark_idle_in_smoke(preset, table, with_source, idle);
  mark_idle_in_look(preset, idle);
  mark_idle_in_pictures(preset, with_source, idle);
  return idle;
}

}  // namespace billow
