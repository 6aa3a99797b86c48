// What the program offers to shells and to other programs.

#include <gmock/gmock.h>

#include <sstream>

#include "app/process.hpp"
#include "formats/json.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

/// Returns what bash offers after `words`, with a space after each.
std::string completions_in_bash(std::vector<std::string> words) {
  const char* script = R"sh(source <("$0" completion bash)
COMP_WORDS=("$0" "$@") COMP_CWORD=$#
_billow
printf '%s ' "${COMPREPLY[@]}")sh";
  words.insert(words.begin(), {"bash", "-c", script, BILLOW_PROGRAM});
  return Process(words).wait().out;
}

TEST(Completion, OffersCommandsFlagsPresetsKeysAndValues) {
  EXPECT_EQ(completions_in_bash({"up"}), "upres ");
  EXPECT_EQ(completions_in_bash({"library", "t"}), "train ");
  EXPECT_EQ(completions_in_bash({"upres", "sim", "--fa"}), "--factor ");
  EXPECT_EQ(completions_in_bash({"upres", "sim", "--style", ""}),
            "billowy wispy rough silky fog pyroclastic ");
  EXPECT_EQ(completions_in_bash({"bake", "obs"}), "obstacle-2d obstacle-3d ");
  EXPECT_EQ(completions_in_bash({"bake", "fire", "--set", "transfer.ga"}), "transfer.gamma= ");
  EXPECT_EQ(completions_in_bash({"info", "sim", "--set", "up"}), "up_axis= ");
  EXPECT_EQ(completions_in_bash({"bake", "fire", "--export", "v"}), "vdb vti ");
  EXPECT_EQ(completions_in_bash({"bake", "fire", "--out", ""}), " ");
  EXPECT_EQ(run_billow({"completion", "csh"}).status, 2);
}

TEST(Completion, WorksInZshAndFishToo) {
  const char* zsh = R"sh(compadd() { print -r -- ${@[${@[(i)--]}+1,-1]} }
words=($0 bake obs) CURRENT=3
() { source <($words[1] completion zsh) })sh";
  EXPECT_THAT(Process({"zsh", "-f", "-c", zsh, BILLOW_PROGRAM}).wait().out,
              HasSubstr("obstacle-2d obstacle-3d"));
  const char* fish =
      R"sh(set PATH (dirname $argv[1]) $PATH; billow completion fish | source; complete -C 'billow bake fire --export png,vd')sh";
  EXPECT_EQ(Process({"fish", "--no-config", "-c", fish, BILLOW_PROGRAM}).wait().out, "png,vdb\n");
}

TEST(ManPage, HasEveryFlagOfTheHelp) {
  std::string page = run_billow({"manual"}).out;
  std::erase(page, '\\');
  int flags = 0;
  for (const char* command : {"bake", "upres", "texture", "sweep", "convert"}) {
    const std::string part = page.substr(page.find(std::string(".SS billow ") + command));
    std::istringstream help(run_billow({command, "--help"}).out);
    for (std::string word; help >> word;) {
      if (!word.starts_with("--") || word == "--help") continue;
      EXPECT_THAT(part.substr(0, part.find(".SS", 1)), HasSubstr(word.substr(0, word.find(','))));
      ++flags;
    }
  }
  EXPECT_GT(flags, 30);
}

TEST(BakeForPrograms, ADryRunWritesNothingAndJsonFollowsTheFrames) {
  const TemporaryFolder folder;
  std::vector<std::string> command{"bake",   "plume-2d", "--frames",     "2",
                                   "--json", "--out",    folder / "out", "--dry-run"};
  const Json plan = parse_json(run_billow(command).out);
  EXPECT_EQ(plan.at("size"), Json({192, 256, 1}));
  EXPECT_EQ(plan.at("last_frame"), 2);
  EXPECT_GT(plan.at("bytes"), 1e7);
  EXPECT_THAT(names_in(folder / ""), testing::IsEmpty());

  EXPECT_EQ(run_billow({command.begin(), command.end() - 1}).out, plan.dump() + R"(
{"event":"frame","done":1,"total":2}
{"event":"frame","done":2,"total":2}
{"event":"done"}
)");
  EXPECT_EQ(run_billow(command).status, 2);
}

}  // namespace
}  // namespace billow
