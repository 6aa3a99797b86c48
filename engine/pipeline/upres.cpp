#include "pipeline/upres.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/embedded.hpp"
#include "core/error.hpp"
#include "formats/json.hpp"
#include "formats/text.hpp"
#include "import/sequence.hpp"
#include "methods/patches/options.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

/// Each style is a preset for each dimension, such as billowy-3d.
Preset shipped_style(std::string_view name, int dim) {
  const auto file =
      std::ranges::find(embedded_styles(), fmt::format("{}-{}d", name, dim), &EmbeddedFile::name);
  return parse_preset(file->bytes);
}

bool is_among(const std::vector<std::string>& names, const std::string& name) {
  return std::ranges::count(names, name) > 0;
}

Preset load_style(const std::string& style, int dim) {
  const std::vector<std::string> styles = shipped_styles();
  if (style.empty() || is_among(styles, style))
    return shipped_style(style.empty() ? styles.front() : style, dim);
  if (is_among(shipped_presets(), style) || style.ends_with(".json")) return load_preset(style);

  // Anything else is a path, or a pattern for the names of files.
  std::error_code ignored;
  if (style.find_first_of("./") == std::string::npos && !std::filesystem::exists(style, ignored)) {
    if (plain_word(style) != style) return load_style(plain_word(style), dim);
    throw InputError(fmt::format("the style {} is no preset or file, and the shipped styles are {}",
                                 excerpt(style), listed(styles, "and")));
  }
  Preset preset = shipped_style(styles.front(), dim);
  set_path(preset, "source.path", style);
  return preset;
}

/// A style is a source with the options that go with it, and nothing of a preset's own target.
void apply_style(const Preset& style, int factor, Preset& preset) {
  preset.method = "guided";
  preset.upres = factor;
  preset.frames = most_frames;
  preset.source = style.source;
  preset.source_start = style.source_start;
  preset.method_options = style.method_options;
}

/// At a large factor the usual patches may be wider than the whole source.
void fit_patches(Preset& preset) {
  auto& options = preset.options<TransferOptions>();
  const int side = preset.source.grid.shortest_side();
  options.broad_patch = std::clamp(side / preset.motion_factor(), 1, options.broad_patch);
  options.narrow_patch = std::min(options.narrow_patch, side);
}

/// Blender's temperatures are in thousands of kelvin. Far larger ones are in kelvin, and those
/// between are given the heat of a wood fire.
void fit_temperature_unit(const Sequence* target, Preset& preset) {
  constexpr float hottest_in_thousands = 10;
  constexpr float coldest_in_kelvin = 600;
  constexpr float wood_fire = 2000;
  if (target == nullptr || !target->burns()) return;
  const std::vector<std::string> names = target->channel_names();
  const auto found = std::ranges::find(names, temperature_name);
  if (found == names.end()) return;
  float hottest = 0;
  const int last = target->is_live() ? 0 : target->frames() - 1;
  for (const int index : {0, (last + 1) / 2, last})
    hottest = std::max(
        hottest, std::ranges::max(target->read(index).channels[found - names.begin()].values));
  if (hottest > hottest_in_thousands)
    preset.render.kelvin = hottest >= coldest_in_kelvin ? 1 : wood_fire / hottest;
}

}  // namespace

std::vector<std::string> shipped_styles() {
  constexpr std::string_view suffix = "-3d";
  std::vector<std::string> names;
  for (const EmbeddedFile& file : embedded_styles()) {
    if (file.name.ends_with(suffix))
      names.emplace_back(file.name.substr(0, file.name.size() - suffix.size()));
  }
  return names;
}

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
  apply_those_of("upres=");
  apply_those_of("motion_upres=");
  preset.check_motion();
  open_files(preset, files);

  const Preset style = load_style(request.style, preset.target.grid.dim());
  apply_style(style, preset.upres, preset);
  preset.render = style.render;
  if (!request.source.path.empty()) preset.source.files = request.source;
  apply_those_of("source");
  open_files(preset, files);
  if (preset.source.grid.dim() != preset.target.grid.dim()) {
    throw InputError(fmt::format("{} is {}D, but the style's source is {}D",
                                 preset.target.files.path, preset.target.grid.dim(),
                                 preset.source.grid.dim()));
  }
  fit_patches(preset);
  fit_temperature_unit(files.flow(Role::target), preset);

  apply_those_of("");
  const Sequence* source = files.flow(Role::source);
  const bool is_still = source != nullptr ? !source->is_live() && source->top_speed() == 0
                                          : preset.source.scene.emitters.empty();
  if (preset.needs_source() && is_still)
    throw InputError("the style's source has no moving smoke; --set guided.example=0 needs none");
  return preset;
}

void take_upres_defaults(Preset& preset, OpenFiles& files) {
  const int dim = preset.target.grid.dim();
  Preset style = load_style("", dim);
  if (preset.source.is_imported() && preset.source.grid.dim() == dim) style.source = preset.source;
  apply_style(style, preset.upres, preset);
  open_files(preset, files);
  fit_patches(preset);
  fit_temperature_unit(files.flow(Role::target), preset);
}

}  // namespace billow
