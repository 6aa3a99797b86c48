#include <fmt/format.h>

#include <algorithm>

#include "cli/outline.hpp"
#include "core/embedded.hpp"
#include "core/error.hpp"
#include "formats/writers.hpp"
#include "pipeline/upres.hpp"
#include "preset/parameters.hpp"
#include "preset/preset_file.hpp"

namespace billow {

std::span<const EmbeddedFile> embedded_completions();

namespace {

/// The keys of `info` and `convert` are those under target.files.
std::vector<std::string> keys_to_set(std::string_view section) {
  Preset preset;
  std::vector<std::string> keys;
  for (const Parameter& parameter : parameters_of(preset)) {
    if (parameter.key.starts_with(section))
      keys.push_back(parameter.key.substr(section.size()) + '=');
  }
  return keys;
}

std::vector<std::string> values_of(const OptionOutline& option, const CommandOutline& command) {
  const std::string& kind = option.value;
  const bool only_reads = command.name == "info" || command.name == "convert";
  if (kind == "PRESET") return shipped_presets();
  if (kind == "STYLE" || kind.starts_with("NAME|")) return shipped_styles();
  if (kind.starts_with("KEY=")) return keys_to_set(only_reads ? "target.files." : "");
  if (kind.starts_with("FORMAT")) return names_of(only_reads ? convert_writers() : bake_writers());
  if (kind == "SHELL") return {"bash", "fish", "zsh"};
  return {};
}

std::vector<std::string> candidates(const CommandOutline& command, std::string_view before,
                                    std::string_view word) {
  std::vector<std::string> found;
  for (const OptionOutline& option : command.options) {
    if (!option.value.empty() && std::ranges::count(option.names, before) > 0)
      return values_of(option, command);
    if (word.starts_with('-')) {
      std::ranges::copy(option.names, std::back_inserter(found));
    } else if (option.names.empty() && (command.commands.empty() || !word.empty())) {
      std::ranges::copy(values_of(option, command), std::back_inserter(found));
    }
  }
  for (const CommandOutline& inner : command.commands) found.push_back(inner.name);
  return found;
}

}  // namespace

void print_completion_script(const std::string& shell) {
  const auto script = std::ranges::find(embedded_completions(), shell, &EmbeddedFile::name);
  if (script == embedded_completions().end())
    throw InputError(
        fmt::format("there is no completion for \"{}\"; there are bash, zsh and fish", shell));
  fmt::print("{}", script->bytes);
}

bool print_completions(const CommandOutline& program, const std::vector<std::string>& words) {
  if (words.empty()) return false;
  const CommandOutline* command = &program;
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    const auto inner = std::ranges::find(command->commands, words[i], &CommandOutline::name);
    if (inner != command->commands.end()) command = &*inner;
  }
  const std::string before = words.size() > 1 ? words[words.size() - 2] : "";
  // Bash makes a word of the = in KEY=VALUE.
  if (before == "=") return false;
  // In a list with commas, only the last item is completed.
  const std::string done = words.back().substr(0, words.back().rfind(',') + 1);
  std::vector<std::string> found = candidates(*command, before, words.back());
  for (std::string& each : found) each.insert(0, done);
  std::erase_if(found, [&](const std::string& each) { return !each.starts_with(words.back()); });
  for (const std::string& each : found) fmt::print("{}\n", each);
  return !found.empty();
}

}  // namespace billow
