#include "preset/reference.hpp"

#include <fmt/format.h>

#include <map>

#include "methods/method_list.hpp"
#include "parameters/values.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

constexpr std::string_view introduction = R"(# Parameters

<!-- Made by `billow parameters > docs/parameters.md` from the parameter table. -->

A [preset](presets.md) holds `"version": 1` and any of these keys; the others take their defaults.
A dot is a level of nesting: `transfer.gamma` is `{"transfer": {"gamma": 2.5}}`. Equation numbers
are those of the paper; see [the method](method.md). The library can change keys that are marked
*tunable* during a run, and those of pictures. Keys marked ◆ take [keyframes](directing.md#keyframes).
)";

struct Chapter {
  std::string prefix;
  std::string title;
};

Chapter chapter_for(std::string_view section) {
  return {fmt::format("{}.", section), fmt::format("`{}`", section)};
}

/// A key belongs to the last chapter whose prefix it has. The source's keys mirror the target's.
std::vector<Chapter> all_chapters() {
  std::vector<Chapter> chapters{{"", "The run"}};
  for (const MethodInfo* method : all_methods()) {
    if (method->add_parameters != nullptr) chapters.push_back(chapter_for(method->name));
  }
  chapters.insert(chapters.end(), {{"regions.0.", "Each item of `regions`"},
                                   {"target.", "`target` and `source`"},
                                   {"target.files.", "`files` of `target` and `source`"},
                                   {"target.fire.", "`fire` of `target` and `source`"},
                                   {"target.emitters.0.", "Each item of `emitters`"},
                                   {"target.obstacles.0.", "Each item of `obstacles`"},
                                   {"target.vortices.0.", "Each item of `vortices`"}});
  for (const char* section : {"replay", "state", "look", "surface", "picture", "render", "camera",
                              "vdb", "video", "flipbook"})
    chapters.push_back(chapter_for(section));
  return chapters;
}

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
  defaults.target.scene.obstacles = {Shape{}};
  defaults.target.scene.vortices = {Vortex{}};
  defaults.regions = {Zone{}};
  defaults.appearance.files.others.emplace_back();
  defaults.appearance.features.emplace_back();
  const std::vector<Chapter> chapters = all_chapters();
  std::vector<std::string> rows(chapters.size());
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
    rows[chapter] += fmt::format(
        "| `{}`{} | {} | {} | {} | {} |\n", name, symbol, value, parameter.unit,
        accepted_values(parameter),
        parameter.help + (parameter.invalidates == Invalidates::detail ? " *Tunable.*" : "") +
            (parameter.takes_keyframes() ? " ◆" : ""));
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
