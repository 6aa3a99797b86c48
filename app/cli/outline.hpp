#pragma once

#include <string>
#include <string_view>
#include <vector>

// The definition of the command line as plain data, and what is made from it.

namespace billow {

struct OptionOutline {
  std::vector<std::string> names;  ///< A positional argument has none.
  std::string value;               ///< It says what kind of word follows, and is empty for a flag.
  std::string help;
  bool is_required = false;
};

struct CommandOutline {
  std::string name;
  std::string help;
  std::vector<OptionOutline> options;
  std::vector<CommandOutline> commands;
};

void print_man_page(const CommandOutline& program);

/// A completion script runs the program with this word, and then those that have been typed.
inline constexpr std::string_view complete_word = "--complete";
void print_completion_script(const std::string& shell);
/// Prints what the last of `words` may become, a line each. Returns false if there is nothing,
/// and a shell then offers files.
bool print_completions(const CommandOutline& program, const std::vector<std::string>& words);

}  // namespace billow
