#include "model/labels.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "parameters/values.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

/// Adds the keys of `table` that make `other` another run.
void add_differing_keys(const ParameterTable& table, Preset other, std::vector<std::string>& keys) {
  const ParameterTable theirs = parameters_of(other);
  for (const ParameterChange& change : changes_between(table, theirs)) {
    if (change.before.invalidates != Invalidates::nothing) keys.push_back(change.before.key);
  }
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
  constexpr std::size_t most_named = 3;
  Preset own = preset;
  const ParameterTable table = parameters_of(own);
  std::vector<std::string> keys;
  for (const Preset* other : others) add_differing_keys(table, *other, keys);
  std::vector<std::string> parts;
  for (const Parameter& parameter : table) {
    if (std::find(keys.begin(), keys.end(), parameter.key) == keys.end()) continue;
    std::string name(parameter.symbol.empty() ? parameter.label : parameter.symbol);
    if (parameter.key.starts_with("target.") || parameter.key.starts_with("source."))
      name = fmt::format("{} {}", parameter.key.substr(0, parameter.key.find('.')), name);
    const bool is_list =
        std::holds_alternative<List>(parameter.binding) || parameter.key.ends_with("strokes");
    std::string value = excerpt(value_of(parameter));
    std::erase(value, '"');
    parts.push_back(is_list ? "other " + name : fmt::format("{} = {}", name, value));
  }
  if (parts.size() > most_named)
    parts = {parts[0], parts[1], fmt::format("and {} more", parts.size() - 2)};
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
