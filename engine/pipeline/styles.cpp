#include "pipeline/styles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/embedded.hpp"
#include "core/error.hpp"
#include "formats/json.hpp"
#include "formats/text.hpp"
#include "grid/size.hpp"
#include "methods/still_source.hpp"
#include "pipeline/smoke/setup_with.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

/// A style file holds these parts of a preset. None of them names a file.
constexpr std::array saved_sections{"version", "description", "transfer", "guided", "render"};

/// Each style is a preset for each dimension, such as billowy-3d.
Preset shipped_style(std::string_view name, int dim) {
  const auto file =
      std::ranges::find(embedded_styles(), fmt::format("{}-{}d", name, dim), &EmbeddedFile::name);
  return parse_preset(file->bytes);
}

bool is_among(const std::vector<std::string>& names, const std::string& name) {
  return std::ranges::count(names, name) > 0;
}

Preset with_source_at(const std::string& path, Preset style) {
  set_path(style, "source.path", path);
  style.is_source_still = true;
  style.source_start.reset();
  return style;
}

/// The source is taken as it is toward the end of the preset's own run, unless that says otherwise.
Preset style_of_preset(Preset preset) {
  constexpr int latest = 100;
  if (preset.is_source_still) return preset;
  preset.is_source_still = true;
  if (!preset.source_start && !preset.source.is_imported())
    preset.source_start = std::clamp(preset.frames * 5 / 6, SmokeSetup::frames_to_develop, latest);
  return preset;
}

Json saved_part_of(const Json& preset) {
  Json part;
  for (const char* section : saved_sections) {
    if (preset.contains(section)) part[section] = preset[section];
  }
  return part;
}

Preset settings_in_style_file(const std::string& path) {
  const std::string text = read_style_file(path).settings;
  return with_error_context(path, [&] {
    const Json settings = parse_json(text);
    if (saved_part_of(settings).size() != settings.size())
      throw InputError("it holds settings that are no part of a style");
    return parse_preset(text);
  });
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

bool is_shipped(const std::string& name) {
  return is_among(shipped_styles(), name) || is_among(shipped_presets(), name);
}

Preset load_style(const std::string& name, int dim) {
  const std::vector<std::string> styles = shipped_styles();
  if (name.empty() || is_among(styles, name))
    return shipped_style(name.empty() ? styles.front() : name, dim);
  if (is_among(shipped_presets(), name) || name.ends_with(".json"))
    return style_of_preset(load_preset(name));
  if (is_style_file(name)) return with_source_at(name, settings_in_style_file(name));

  // Anything else is a path, or a pattern for the names of files.
  std::error_code ignored;
  if (name.find_first_of("./") == std::string::npos && !std::filesystem::exists(name, ignored)) {
    if (plain_word(name) != name) return load_style(plain_word(name), dim);
    throw InputError(fmt::format("the style {} is no preset or file, and the shipped styles are {}",
                                 excerpt(name), listed(styles, "and")));
  }
  return with_source_at(name, {});
}

void apply_style(const Preset& style, Preset& preset) {
  preset.source = style.source;
  preset.source_start = style.source_start;
  preset.is_source_still = style.is_source_still;
  preset.method_options = style.method_options;
}

void require_moving_source(const Preset& preset, const OpenFiles& files) {
  const Sequence* source = files.flow(Role::source);
  if (source != nullptr ? !source->is_live() && source->top_speed() == 0
                        : preset.source.scene.emitters.empty())
    throw InputError("the style's source has no moving smoke; --set guided.example=0 needs none");
}

std::string encode_style(const std::string& name, int dim,
                         const std::vector<std::string>& settings) {
  Preset style = load_style(name, dim);
  OpenFiles files;
  const std::string own_path = style.source.files.path;
  for (const std::string& setting : settings) {
    const std::string key = tidied_setting(setting);
    const auto is_in = [&](const char* section) { return key.starts_with(section); };
    if (!is_in("source") && std::ranges::none_of(saved_sections, is_in))
      throw InputError(fmt::format(
          "{} is no part of a style, which has a description and the keys of source, transfer, "
          "guided and render",
          excerpt(key.substr(0, key.find('=')))));
    apply_setting(style, setting);
  }
  if (style.source.files.path != own_path) {
    // The moment of a style's own source is not meant for another, but one in the settings is.
    style.source_start.reset();
    for (const std::string& setting : settings) apply_setting(style, setting);
  }
  if (!style.is_source_still)
    throw InputError("a style file holds one moment, so source.still cannot be false");
  Preset of_source;
  apply_style(style, of_source);
  if (of_source.source_start == 0) of_source.source_start.reset();
  open_files(of_source, files);
  check_size(of_source.source.grid, "source.size");
  check_flow(of_source.source, "source");
  require_moving_source(of_source, files);

  StyleFile file = moment_of_source(setup_with(of_source, files));
  file.settings = format_json(saved_part_of(parse_json(format_preset(style))));
  return file.encode();
}

}  // namespace billow
