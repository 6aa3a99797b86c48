#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/outline.hpp"

namespace billow {
namespace {

std::string as_roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    if (c == '-' || c == '\\') escaped += '\\';
    escaped += c == '\n' ? ' ' : c;
  }
  return escaped;
}

std::string usage_of(const OptionOutline& option) {
  const std::string names = fmt::format("{}", fmt::join(option.names, ", "));
  return fmt::format("\\fB{}\\fR{}\\fI{}\\fR", as_roff(names),
                     names.empty() || option.value.empty() ? "" : " ", as_roff(option.value));
}

void print_options(const CommandOutline& command) {
  for (const OptionOutline& option : command.options) {
    if (option.names != std::vector<std::string>{"--help"})
      fmt::print(".TP\n{}\n{}\n", usage_of(option), as_roff(option.help));
  }
}

void print_command(const CommandOutline& command, const std::string& words) {
  for (const CommandOutline& inner : command.commands)
    print_command(inner, words + ' ' + inner.name);
  if (!command.commands.empty()) return;
  fmt::print(".SS {}\n\\fB{}\\fR", words, words);
  for (const bool positional : {true, false}) {
    for (const OptionOutline& option : command.options) {
      OptionOutline shortest = option;
      shortest.names.resize(positional ? 0 : 1);
      if (option.is_required && option.names.empty() == positional)
        fmt::print(" {}", usage_of(shortest));
    }
  }
  fmt::print("\n.PP\n{}.\n", as_roff(command.help));
  print_options(command);
}

}  // namespace

void print_man_page(const CommandOutline& program) {
  fmt::print(R"(.TH BILLOW 1 "" "Billow {}" "User Commands"
.nh
.ad l
.SH NAME
billow \- give coarse smoke and fire the turbulence of a fine simulation
.SH SYNOPSIS
\fBbillow\fR [\fIPRESET\fR]
.br
\fBbillow\fR \fICOMMAND\fR [\fIOPTION\fR]...
.SH DESCRIPTION
{}
)",
             BILLOW_VERSION, as_roff(program.help));
  print_options(program);
  fmt::print(".SH COMMANDS\nEach takes \\fB\\-\\-help\\fR.\n");
  print_command(program, program.name);
  fmt::print(R"(.SH EXIT STATUS
It is 0 on success, 2 for bad input and 1 for any other failure, with the cause on standard error.
.SH SEE ALSO
The manual, with a tutorial and every preset key, is installed in \fIshare/doc/billow\fR.
)");
}

}  // namespace billow
