#include "preset/reference.hpp"

#include <fmt/core.h>

#include <map>

#include "preset/values.hpp"

namespace billow {
namespace {

constexpr std::string_view introduction = R"(# Parameters

<!-- Made by `billow parameters > docs/parameters.md` from engine/preset/parameters.cpp. -->

A [preset](presets.md) holds `"version": 1` and any of these keys; the others take their defaults.
A dot is a level of nesting: `transfer.gamma` is `{"transfer": {"gamma": 2.5}}`. Equation numbers
are those of the paper; see [the method](method.md).
)";

struct Chapter {
  std::string_view prefix;
  std::string_view title;
};

/// A key belongs to the last chapter whose prefix it has. The source's keys mirror the target's.
constexpr auto chapters = std::to_array<Chapter>({
    {"", "The run"},
    {"transfer.", "`transfer`"},
    {"wavelet.", "`wavelet`"},
    {"library.", "`library`"},
    {"regions.0.", "Each item of `regions`"},
    {"target.", "`target` and `source`"},
    {"target.files.", "`files` of `target` and `source`"},
    {"target.emitters.0.", "Each item of `emitters`"},
    {"target.obstacles.0.", "Each item of `obstacles`"},
    {"look.", "`look`"},
    {"picture.", "`picture`"},
    {"render.", "`render`"},
    {"camera.", "`camera`"},
    {"vdb.", "`vdb`"},
});

std::string shown_value(const Parameter& parameter) {
  if (const List* list = std::get_if<List>(&parameter.binding)) {
    return list->size == 0 ? "none" : "one";
  }
  return fmt::format("`{}`", value_of(parameter).dump());
}

}  // namespace

std::string parameter_reference() {
  Preset defaults;
  std::map<std::string, std::string> values;
  for (const Parameter& parameter : parameters_of(defaults))
    values[parameter.key] = shown_value(parameter);

  defaults.target.scene.emitters = {Emitter{}};
  defaults.target.scene.obstacles = {Obstacle{}};
  defaults.regions = {Zone{}};
  defaults.look.files.others.emplace_back();
  std::array<std::string, chapters.size()> rows;
  for (const Parameter& parameter : parameters_of(defaults)) {
    if (parameter.key.starts_with("source.")) continue;
    std::size_t chapter = chapters.size() - 1;
    while (!parameter.key.starts_with(chapters[chapter].prefix)) --chapter;
    const std::string name = parameter.key.substr(chapters[chapter].prefix.size());
    std::string value = shown_value(parameter);
    if (std::holds_alternative<List>(parameter.binding)) value = values[parameter.key];
    if (chapters[chapter].prefix == "target.") {
      value = values[parameter.key];
      if (values.contains("source." + name) && value != values["source." + name])
        value += "; source " + values["source." + name];
    }
    const std::string symbol =
        parameter.symbol.empty() ? "" : fmt::format(" ({})", parameter.symbol);
    rows[chapter] += fmt::format("| `{}`{} | {} | {} | {} | {} |\n", name, symbol, value,
                                 parameter.unit, accepted_values(parameter), parameter.help);
  }

  std::string page(introduction);
  for (std::size_t i = 0; i < chapters.size(); ++i) {
    page += fmt::format(
        "\n## {}\n\n| Key | Default | Unit | Accepts | Meaning |\n|---|---|---|---|---|\n{}",
        chapters[i].title, rows[i]);
  }
  return page;
}

}  // namespace billow
