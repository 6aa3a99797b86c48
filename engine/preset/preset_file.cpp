#include "preset/preset_file.hpp"

#include <fmt/format.h>

#include <set>

#include "core/embedded.hpp"
#include "core/error.hpp"
#include "formats/files.hpp"
#include "formats/text.hpp"
#include "parameters/table_json.hpp"
#include "parameters/values.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

constexpr std::size_t largest_file = 4 << 20;

/// Joins the paths of the files that end a run. A surface of Billow's own has no end.
std::string timing_files(const Preset& preset) {
  const std::string& surface = preset.surface.files.path;
  return preset.target.files.path + preset.appearance.files.alpha +
         (surface.starts_with(builtin_prefix) ? "" : surface);
}

void check_version(const Json& value) {
  if (value == Preset::version) return;
  if (value.is_number() && value > Preset::version) {
    throw InputError(
        fmt::format("version {} is newer than this Billow, which reads presets up to version {}",
                    excerpt(value), Preset::version));
  }
  throw InputError(fmt::format("version must be {}, not {}", Preset::version, excerpt(value)));
}

/// Copies JSON into a preset, key by key.
class Loader {
 public:
  explicit Loader(Preset& preset, std::filesystem::path folder = {})
      : preset_(preset), folder_(std::move(folder)), table_(parameters_of(preset)) {}

  const std::set<std::string>& seen() const { return seen_; }

  void load(const std::string& typed_key, const Json& value) {
    const std::string key = plain_word(typed_key);
    if (key == "version") {
      check_version(value);
    } else if (const Parameter* parameter = find_parameter(table_, key)) {
      if (!seen_.insert(key).second) throw InputError(fmt::format("{} is given twice", key));
      assign(*parameter, value);
      if (const Path* path = std::get_if<Path>(&parameter->binding);
          path != nullptr && !path->value->empty() && !path->value->starts_with(builtin_prefix)) {
        assign(*parameter,
               std::filesystem::absolute(folder_ / *path->value).lexically_normal().string());
      }
      if (std::holds_alternative<List>(parameter->binding)) load_items(key, value);
    } else if (!is_section(key)) {
      refuse(typed_key);
    } else if (value.is_object()) {
      for (const auto& item : value.items()) load(key + "." + plain_word(item.key()), item.value());
    } else {
      throw InputError(fmt::format("{} must be an object, not {}", key, excerpt(value)));
    }
  }

  bool is_text(const std::string& key) const {
    const Parameter* parameter = find_parameter(table_, key);
    return parameter != nullptr && (std::holds_alternative<std::string*>(parameter->binding) ||
                                    std::holds_alternative<Path>(parameter->binding));
  }

 private:
  void load_items(const std::string& key, const Json& items) {
    table_ = parameters_of(preset_);
    for (std::size_t i = 0; i < items.size(); ++i) load(fmt::format("{}.{}", key, i), items[i]);
  }

  bool is_section(const std::string& key) const {
    return std::ranges::any_of(
        table_, [prefix = key + "."](const Parameter& p) { return p.key.starts_with(prefix); });
  }

  [[noreturn]] void refuse(const std::string& key) const {
    std::vector<std::string> known{"version"};
    for (const Parameter& parameter : table_) {
      const List* list = std::get_if<List>(&parameter.binding);
      if (list != nullptr && key.starts_with(parameter.key + ".") &&
          !is_section(key.substr(0, key.find('.', parameter.key.size() + 1)))) {
        throw InputError(fmt::format("unknown key {}: {} has {} item(s), counted from 0",
                                     excerpt(key), parameter.key, list->size));
      }
      known.push_back(parameter.key);
      if (const std::size_t dot = parameter.key.rfind('.'); dot != std::string::npos) {
        known.push_back(parameter.key.substr(0, dot));
      }
    }
    // Reports on files name their keys without the flow.
    const std::string meant = key.starts_with("files.") ? "target." + key : key;
    throw InputError(fmt::format("unknown key {}; the nearest is \"{}\"", excerpt(key),
                                 nearest_word(meant, known)));
  }

  Preset& preset_;
  std::filesystem::path folder_;
  ParameterTable table_;
  std::set<std::string> seen_;
};

/// Returns the keys that it has set.
std::set<std::string> load_setting(Preset& preset, std::string_view typed) {
  const std::string tidied = tidied_setting(typed);
  const std::string_view setting = tidied;
  const std::size_t equals = setting.find('=');
  if (equals == std::string_view::npos) {
    throw InputError(fmt::format("{} is not of the form KEY=VALUE", excerpt(setting)));
  }
  const std::string key(setting.substr(0, equals));
  const std::string_view text = setting.substr(equals + 1);
  Loader loader(preset);
  Json value(text);
  if (!loader.is_text(key) || text.starts_with('"'))
    value = with_error_context(key, [&] { return typed_value(text); });
  loader.load(key, value);
  return loader.seen();
}

}  // namespace

std::vector<std::string> shipped_presets() {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : embedded_presets()) names.emplace_back(file.name);
  return names;
}

PresetText read_preset_text(const std::string& name_or_path) {
  for (const EmbeddedFile& file : embedded_presets()) {
    if (file.name == name_or_path) return {std::string(file.bytes)};
  }
  std::error_code error;
  if (!std::filesystem::exists(name_or_path, error) && !error) {
    if (std::ranges::count(shipped_presets(), plain_word(name_or_path)) > 0)
      return read_preset_text(plain_word(name_or_path));
    throw InputError(fmt::format(
        "\"{}\" is neither a file nor a shipped preset; the nearest is \"{}\" (see billow presets)",
        name_or_path, nearest_word(name_or_path, shipped_presets())));
  }
  return {read_file(name_or_path, largest_file), std::filesystem::path(name_or_path).parent_path()};
}

Preset load_preset(const std::string& name_or_path) {
  const PresetText file = read_preset_text(name_or_path);
  return with_error_context(name_or_path, [&] { return parse_preset(file.text, file.folder); });
}

Preset load_preset(const std::string& name_or_path, const std::vector<std::string>& settings) {
  Preset preset = load_preset(name_or_path);
  apply_settings(preset, settings);
  return preset;
}

void apply_settings(Preset& preset, const std::vector<std::string>& settings) {
  const std::string path = timing_files(preset);
  const int frames = std::exchange(preset.frames, 0);
  for (const std::string& setting : settings) apply_setting(preset, setting);
  const bool is_other_target = !timing_files(preset).empty() && timing_files(preset) != path;
  if (preset.frames == 0) preset.frames = is_other_target ? most_frames : frames;
}

Preset preset_for_reading(const std::string& path, const std::vector<std::string>& settings) {
  if (path.empty()) throw InputError("the path of the simulation is empty");
  Preset preset;
  set_path(preset, "target.path", path);
  for (const std::string& typed : settings) {
    const std::string setting = tidied_setting(typed);
    const bool is_whole = setting.starts_with("vdb.") || setting.starts_with("target.");
    const char* section = setting.starts_with("files.") ? "target." : "target.files.";
    apply_setting(preset, is_whole ? setting : section + setting);
  }
  return preset;
}

Preset parse_preset(std::string_view text, const std::filesystem::path& folder) {
  const Json json = parse_json(text);
  if (!json.is_object()) throw InputError("a preset must be a JSON object, not " + excerpt(json));
  // First, since a newer preset's keys may well be unknown.
  if (json.contains("version")) check_version(json["version"]);
  Preset preset;
  Loader loader(preset, folder);
  for (const auto& item : json.items()) {
    // These two belong to a `Project`.
    if (item.key() != "pins" && item.key() != "figure") loader.load(item.key(), item.value());
  }
  if (!timing_files(preset).empty() && !loader.seen().contains("frames"))
    preset.frames = most_frames;
  return preset;
}

std::string format_preset(const Preset& preset, const std::filesystem::path& folder) {
  Preset copy = preset;
  const ParameterTable table = parameters_of(copy);
  for (const Parameter& parameter : table) {
    if (const Path* path = std::get_if<Path>(&parameter.binding))
      *path->value = path_as_saved(*path->value, folder);
  }
  Json json{{"version", Preset::version}};
  add_to_json(table, json);
  return format_json(json);
}

std::string path_as_saved(const std::string& path, const std::filesystem::path& folder) {
  const std::filesystem::path relative = std::filesystem::path(path).lexically_relative(folder);
  return folder.empty() || relative.empty() || *relative.begin() == ".." ? path : relative.string();
}

void apply_json(Preset& preset, std::string_view object, const std::filesystem::path& folder) {
  const Json json = parse_json(object);
  Loader loader(preset, folder);
  for (const auto& item : json.items()) loader.load(item.key(), item.value());
}

void set_path(Preset& preset, const std::string& key, const std::string& path) {
  Loader(preset).load(key, Json(path));
}

std::string tidied_setting(std::string_view setting) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string_view::npos) return std::string(setting);
  // A path may begin with a space, but not in KEY = VALUE.
  const std::string_view value = setting.substr(equals + 1);
  const bool is_spaced = equals > 0 && setting[equals - 1] == ' ';
  return fmt::format("{}={}", plain_word(setting.substr(0, equals)),
                     is_spaced ? trimmed(value) : value);
}

void apply_setting(Preset& preset, std::string_view typed) { load_setting(preset, typed); }

std::set<std::string> changed_keys(const Preset& preset, const std::string& name_or_path,
                                   const std::vector<std::string>& settings) {
  std::set<std::string> keys;
  if (!name_or_path.empty() && std::ranges::count(shipped_presets(), name_or_path) == 0 &&
      std::filesystem::is_regular_file(name_or_path)) {
    Preset defaults;
    Preset own = load_preset(name_or_path);
    const ParameterTable default_table = parameters_of(defaults);
    const ParameterTable own_table = parameters_of(own);
    for (const ParameterChange& change : changes_between(default_table, own_table))
      keys.insert(change.after.key);
    // A preset that Billow has written holds the sizes that it found in the files.
    for (const Role role : {Role::target, Role::source}) {
      if (own.flow(role).grid == preset.flow(role).grid && own.flow(role).is_imported())
        keys.erase(fmt::format("{}.size", name_of(role)));
    }
  }
  for (const std::string& setting : settings) {
    Preset copy = preset;
    try {
      keys.merge(load_setting(copy, setting));
    } catch (const InputError&) {
      continue;  // A later setting has removed the item of a list that it changed.
    }
  }
  return keys;
}

}  // namespace billow
