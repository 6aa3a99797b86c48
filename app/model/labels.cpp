#include "model/labels.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <set>

#include "methods/method_info.hpp"
#include "methods/patches/options.hpp"
#include "parameters/keyed.hpp"
#include "parameters/values.hpp"
#include "pipeline/styles.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

/// Adds the keys of `table` that make `other` another run, or give it another look.
void add_differing_keys(const ParameterTable& table, Preset other, std::set<std::string>& keys) {
  const ParameterTable theirs = parameters_of(other);
  for (const ParameterChange& change : changes_between(table, theirs)) {
    const std::string& key = change.before.key;
    if (change.before.invalidates != Invalidates::nothing || key.starts_with("look.") ||
        (key.starts_with("render.") && key != "render.background"))
      keys.insert(key);
  }
}

/// Returns the keys in which `preset` differs from at least half of the runs; or if there is none,
/// from any.
std::set<std::string> telling_keys(const Preset& preset, const ParameterTable& table,
                                   const std::vector<const Preset*>& others) {
  std::map<std::string, std::size_t> counts;
  std::size_t runs = 1;
  for (const Preset* other : others) {
    if (other == &preset) continue;
    ++runs;
    std::set<std::string> keys;
    add_differing_keys(table, *other, keys);
    for (const std::string& key : keys) ++counts[key];
  }
  std::set<std::string> any;
  std::set<std::string> unusual;
  for (const auto& [key, count] : counts) {
    any.insert(key);
    if (2 * count >= runs) unusual.insert(key);
  }
  return unusual.empty() ? any : unusual;
}

struct NamedStyle {
  std::string name;
  Preset preset;
};

/// Returns the shipped style whose source the preset has, or null.
const NamedStyle* style_of(const Preset& preset) {
  static const std::vector<NamedStyle> styles = [] {
    std::vector<NamedStyle> all;
    for (const std::string& name : shipped_styles()) {
      for (const int dim : {2, 3}) all.push_back({name, load_style(name, dim)});
    }
    return all;
  }();
  const auto found = std::ranges::find_if(styles, [&](const NamedStyle& style) {
    return preset.is_source_still && style.preset.source == preset.source;
  });
  return found != styles.end() ? &*found : nullptr;
}

bool have_one_style(const Preset& a, const Preset& b) {
  return style_of(a) == style_of(b) && a.source.files.path == b.source.files.path;
}

/// A style sets many keys at once. Beside runs of other styles, this keeps only those that no style
/// sets, and those in which the preset differs from its own style or from a run that shares it.
void drop_keys_of_styles(const Preset& preset, const ParameterTable& table,
                         const std::vector<const Preset*>& others, std::set<std::string>& keys) {
  std::set<std::string> own;
  if (const NamedStyle* style = style_of(preset)) add_differing_keys(table, style->preset, own);
  for (const Preset* other : others) {
    if (have_one_style(preset, *other)) add_differing_keys(table, *other, own);
  }
  std::erase_if(keys, [&](const std::string& key) {
    const bool is_of_style = key.find('.') != std::string::npos && !key.starts_with("target.") &&
                             !key.starts_with("look.");
    return is_of_style && !own.contains(key);
  });
}

std::string name_of_style(const Preset& preset) {
  if (const NamedStyle* style = style_of(preset)) return style->name;
  if (!preset.source.is_imported()) return "its own source";
  return "from " + std::filesystem::path(preset.source.files.path).filename().string();
}

std::string describe_setting(const Parameter& parameter) {
  std::string name(parameter.symbol.empty() ? parameter.label : parameter.symbol);
  if (parameter.symbol.empty() &&
      (parameter.key.starts_with("target.") || parameter.key.starts_with("source.")))
    name = fmt::format("{} {}", parameter.key.substr(0, parameter.key.find('.')), name);
  if (std::holds_alternative<List>(parameter.binding) || parameter.key.ends_with("strokes"))
    return "other " + name;
  if (const Keyframes* keyframes = keyframes_of(parameter))
    return fmt::format("{} with {} key(s)", name, keyframes->keys.size());
  const Path* path = std::get_if<Path>(&parameter.binding);
  std::string value =
      excerpt(path != nullptr ? Json(std::filesystem::path(*path->value).filename().string())
                              : value_of(parameter));
  std::erase(value, '"');
  if (parameter.key == "method") return value;
  return fmt::format("{} = {}", name, value.empty() ? "none" : value);
}

/// Returns the label of the control that a key or a flag stands for, or nothing.
std::string label_for(const std::string& word, const ParameterTable& table) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> flags{
      {{"--overwrite", "Replace a bake that is there"},
       {"--resume", "Continue it"},
       {"--fields", "Arrays and volumes"},
       {"--export", "Files"},
       {"--out", "Export folder"},
       {"--frames", "Frames"}}};
  for (const auto& [flag, label] : flags) {
    if (word == flag) return fmt::format("“{}”", label);
  }
  // A key of one word, such as frames, is also an ordinary word.
  if (word.find('.') == std::string::npos && !word.ends_with("upres") && word != "substeps")
    return "";
  for (const std::string& key : {word, "target." + word}) {
    const Parameter* parameter = find_parameter(table, key);
    if (parameter == nullptr) continue;
    const std::string flow = word.substr(0, word.find('.'));
    if (std::holds_alternative<Grid*>(parameter->binding))
      return fmt::format("the {}'s size", flow);
    const bool names_a_flow =
        (flow == "target" || flow == "source") && word.find(".files.") == std::string::npos;
    return fmt::format("{}“{}”", names_a_flow ? fmt::format("the {}'s ", flow) : "",
                       parameter->label);
  }
  return "";
}

}  // namespace

std::string distinguish(const Preset& preset, const std::vector<const Preset*>& others) {
  constexpr std::size_t most_named = 4;
  Preset own = preset;
  const ParameterTable table = parameters_of(own);
  std::set<std::string> keys = telling_keys(preset, table, others);
  std::vector<std::string> parts;
  if (!std::ranges::all_of(others,
                           [&](const Preset* other) { return have_one_style(preset, *other); })) {
    if (preset.uses_source()) parts.push_back(name_of_style(preset));
    drop_keys_of_styles(preset, table, others, keys);
  }
  for (const Parameter& parameter : table) {
    const bool acts = preset.method_info().reads(parameter.section) &&
                      parameter.invalidates != Invalidates::length &&
                      (preset.uses_source() || !parameter.key.starts_with("source."));
    if (acts && keys.contains(parameter.key)) parts.push_back(describe_setting(parameter));
  }
  if (parts.size() > most_named)
    parts = {parts[0], parts[1], parts[2], fmt::format("and {} more", parts.size() - 3)};
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string in_window_words(const std::string& message, Preset preset) {
  if (message.find(".json: ") != std::string::npos) return message;
  constexpr std::string_view in_a_word =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-/";
  const ParameterTable table = parameters_of(preset);
  std::string said;
  for (std::size_t at = 0; at < message.size();) {
    const std::size_t end = std::min(message.find_first_not_of(in_a_word, at), message.size());
    const std::string word = message.substr(at, std::max<std::size_t>(end - at, 1));
    const std::string label = label_for(word, table);
    said += label.empty() ? word : label;
    at += word.size();
  }
  return said;
}

std::string describe_velocity(std::string_view name, std::span<const float> components) {
  std::string text(name);
  for (const char* axis = "xyz"; const float component : components)
    text += fmt::format("  {} {:.3g}", *axis++, component);
  return text;
}

std::string name_of_folder(std::filesystem::path path) {
  constexpr std::array<std::string_view, 6> usual{"", "data", "noise", "vdb", "npz", "vti"};
  while (std::ranges::count(usual, path.filename().string()) > 0 && path.has_relative_path())
    path = path.parent_path();
  return path.filename().string();
}

std::array<std::string, 3> term_labels(const Preset& preset) {
  const bool has_delta = preset.options<TransferOptions>().liveliness > 0;
  return {typeset("‖U_t − U_sl‖²"), typeset("α ‖D_t − D_s‖²"),
          has_delta ? "The β and δ terms" : typeset("β ‖Û_h − U_sh‖²")};
}

std::string typeset(std::string text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> symbols{{{"U_sl", "Uₛₗ"},
                                                                                  {"U_sh", "Uₛₕ"},
                                                                                  {"U_t", "Uₜ"},
                                                                                  {"U_h", "Uₕ"},
                                                                                  {"Û_h", "Ûₕ"},
                                                                                  {"D_t", "Dₜ"},
                                                                                  {"D_s", "Dₛ"}}};
  for (const auto& [plain, set] : symbols) {
    for (std::size_t at = 0; (at = text.find(plain, at)) != std::string::npos;)
      text.replace(at, plain.size(), set);
  }
  return text;
}

}  // namespace billow
