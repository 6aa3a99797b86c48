#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "cli/outline.hpp"
#include "core/error.hpp"
#include "formats/writers.hpp"
#include "preset/parameters.hpp"
#include "preset/preset_file.hpp"
#include "preset/upres.hpp"

namespace billow {
namespace {

constexpr std::string_view bash_script = R"sh(_billow() {
  mapfile -t COMPREPLY < <("${COMP_WORDS[0]}" --complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
  if [[ ${COMPREPLY[0]-} == *= ]]; then compopt -o nospace 2>/dev/null; fi
}
complete -o default -F _billow billow
)sh";

constexpr std::string_view zsh_script = R"sh(#compdef billow
local -a found=(${(f)" $($words[1]-- complete "${(@)words[2,CURRENT]}" 2 > / dev / null) "})
    if ((!$ #found));
then _files else compadd - S '' --$ { (M) found : # *= }
compadd-- $ {
found:
#*=
}
fi
)sh";

constexpr std::string_view fish_script = R"sh(function __billow_complete
    set -l typed (commandline -opc)
    set -l word (commandline -ct)
    $typed[1] --complete $typed[2..] "$word" 2>/dev/null
    or __fish_complete_path "$word"
end
complete -c billow -f -a '(__billow_complete)'
)sh";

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
  if (kind.starts_with("NAME|")) return shipped_styles();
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
  const std::map<std::string, std::string_view> scripts{
      {"bash", bash_script}, {"zsh", zsh_script}, {"fish", fish_script}};
  if (!scripts.contains(shell))
    throw InputError(
        fmt::format("there is no completion for \"{}\"; there are bash, zsh and fish", shell));
  fmt::print("{}", scripts.at(shell));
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
  std::vector<std::string> found = candidates(*command, before, words.back());
  std::erase_if(found, [&](const std::string& each) { return !each.starts_with(words.back()); });
  for (const std::string& each : found) fmt::print("{}\n", each);
  return !found.empty();
}

}  // namespace billow
