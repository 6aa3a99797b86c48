#include "pipeline/upres.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "import/sequence.hpp"
#include "methods/patches/options.hpp"
#include "pipeline/units.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

void guide_by(const Preset& style, Preset& preset) {
  preset.method = "guided";
  preset.frames = most_frames;
  apply_style(style, preset);
}

/// At a large factor the usual patches may be wider than the whole source.
void fit_patches(Preset& preset) {
  auto& options = preset.options<TransferOptions>();
  const int side = preset.source.grid.shortest_side();
  options.broad_patch = std::clamp(side / preset.motion_factor(), 1, options.broad_patch);
  options.narrow_patch = std::min(options.narrow_patch, side);
}

void require_one_dimension(const Preset& preset) {
  if (preset.source.grid.dim() == preset.target.grid.dim()) return;
  throw InputError(
      fmt::format("{} is {}D, but the style's source is {}D",
                  preset.target.is_imported() ? preset.target.files.path : "the target",
                  preset.target.grid.dim(), preset.source.grid.dim()));
}

}  // namespace

Preset upres_preset(const UpresRequest& request, OpenFiles& files) {
  if (request.path.empty() && request.target.path.empty())
    throw InputError("the path of the simulation is empty");
  Preset preset;
  const auto apply_those_of = [&](std::string_view prefix) {
    for (const std::string& setting : request.settings) {
      if (tidied_setting(setting).starts_with(prefix)) apply_setting(preset, setting);
    }
  };

  // The target's files decide the dimension, and so the style's source.
  preset.upres = request.factor;
  preset.motion_upres = request.motion;
  preset.target.files = request.target;
  if (!preset.target.is_imported()) set_path(preset, "target.path", request.path);
  apply_those_of("target");
  preset.obstructs_files = !preset.target.scene.obstacles.empty();
  apply_those_of("upres=");
  apply_those_of("motion_upres=");
  preset.check_motion();
  open_files(preset, files);

  const Preset style = load_style(request.style, preset.target.grid.dim());
  guide_by(style, preset);
  preset.render = style.render;
  if (!request.source.path.empty()) preset.source.files = request.source;
  apply_those_of("source");
  if (preset.source.files.path != style.source.files.path) {
    // Neither the moment of a style's own source, nor the default's options, are meant for another.
    preset.source_start.reset();
    if (request.style.empty()) preset.method_options = {};
  }
  open_files(preset, files);
  require_one_dimension(preset);
  fit_patches(preset);
  fit_units(preset, files, request.settings);

  apply_those_of("");
  if (preset.needs_source()) require_moving_source(preset, files);
  return preset;
}

void take_style(const std::string& name, Preset& preset, OpenFiles& files) {
  const Preset style = load_style(name, preset.target.grid.dim());
  const int frames = preset.frames;
  guide_by(style, preset);
  preset.frames = frames;
  // The rest of the light belongs to the shot, such as its fire and its ground.
  preset.render.opacity = style.render.opacity;
  open_files(preset, files);
  require_one_dimension(preset);
  fit_patches(preset);
  require_moving_source(preset, files);
}

void take_upres_defaults(Preset& preset, OpenFiles& files) {
  const int dim = preset.target.grid.dim();
  Preset style = load_style("", dim);
  if (preset.source.is_imported() && preset.source.grid.dim() == dim) {
    style.source = preset.source;
    style.source_start.reset();
    style.method_options = {};
  }
  guide_by(style, preset);
  open_files(preset, files);
  fit_patches(preset);
  fit_units(preset, files, {});
}

}  // namespace billow
