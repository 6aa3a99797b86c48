#include "preset/project.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "formats/json.hpp"
#include "parameters/values.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

/// Returns the members of `to` that `from` has otherwise. A list counts as a whole, and so do
/// keyframes.
Json differences(const Json& from, const Json& to) {
  Json changed = Json::object();
  for (const auto& item : to.items()) {
    const Json& before = from.at(item.key());
    const bool is_section = before.is_object() && !is_keyframes(before);
    if (before != item.value())
      changed[item.key()] = is_section ? differences(before, item.value()) : item.value();
  }
  return changed;
}

Pin parse_pin(const Json& json, const Preset& base, const std::filesystem::path& folder) {
  if (!json.is_object() || json.contains("set") == json.contains("path"))
    throw InputError("it must be an object with either \"set\" or \"path\", not " + excerpt(json));
  Pin pin;
  for (const auto& item : json.items()) {
    const Json& value = item.value();
    if (item.key() == "name" && value.is_string()) {
      pin.name = value;
    } else if (item.key() == "hidden" && value.is_boolean()) {
      pin.is_hidden = value;
    } else if (item.key() == "path" && value.is_string() && !value.get<std::string>().empty()) {
      pin.path = absolute(folder / value.get<std::string>()).lexically_normal().string();
    } else if (item.key() == "set" && value.is_object()) {
      apply_json(pin.preset.emplace(base), value.dump(), folder);
    } else {
      throw InputError(fmt::format(
          "{} cannot be {}; a pin has a text for name or path, true or false for hidden, and an "
          "object for set",
          excerpt(item.key()), excerpt(value)));
    }
  }
  return pin;
}

}  // namespace

Project load_project(const std::string& name_or_path) {
  const PresetText file = read_preset_text(name_or_path);
  return with_error_context(name_or_path, [&] { return parse_project(file.text, file.folder); });
}

Project parse_project(std::string_view text, const std::filesystem::path& folder) {
  Project project;
  project.preset = parse_preset(text, folder);
  const Json json = parse_json(text);
  if (json.contains("figure")) project.figure = json["figure"].dump();
  const Json pins = json.value("pins", Json::array());
  if (!pins.is_array() || pins.size() > Project::most_pins)
    throw InputError(fmt::format("pins must be a list of at most {}, not {}", Project::most_pins,
                                 excerpt(pins)));
  for (const Json& pin : pins)
    project.pins.push_back(with_error_context(fmt::format("pins.{}", project.pins.size()), [&] {
      return parse_pin(pin, project.preset, folder);
    }));
  return project;
}

std::string format_project(const Project& project, const std::filesystem::path& folder) {
  const Json base = parse_json(format_preset(project.preset, folder));
  Json json = base;
  for (const Pin& pin : project.pins) {
    Json& entry = json["pins"].emplace_back();
    if (!pin.name.empty()) entry["name"] = pin.name;
    if (pin.is_hidden) entry["hidden"] = true;
    if (!pin.preset) {
      entry["path"] = path_as_saved(pin.path, folder);
      continue;
    }
    entry["set"] = differences(base, parse_json(format_preset(*pin.preset, folder)));
    entry["set"].erase("camera");  // All runs share one.
  }
  if (!project.figure.empty()) json["figure"] = parse_json(project.figure);
  return format_json(json);
}

}  // namespace billow
