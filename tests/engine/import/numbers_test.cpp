#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/files.hpp"
#include "formats/numbered_names.hpp"
#include "formats/volumes/npz.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Returns each name as its pattern, a space and its number.
std::vector<std::string> numbered(const std::vector<std::string>& names) {
  std::vector<std::string> read;
  for (const NumberedName& name : find_frame_numbers(names))
    read.push_back(fmt::format("{} {}", name.pattern, name.number));
  return read;
}

TEST(FrameNumbers, ADashIsASignOnlyWhereItCannotBeASeparator) {
  EXPECT_THAT(numbered({"a_-0002.x", "a_0000.x"}), ElementsAre("a_#.x -2", "a_#.x 0"));
  EXPECT_THAT(numbered({"a.-2.x", "a.-1.x"}), ElementsAre("a.#.x -2", "a.#.x -1"));
  EXPECT_THAT(numbered({"-1.x", "0.x"}), ElementsAre("#.x -1", "#.x 0"));
  EXPECT_THAT(numbered({"a-1.x", "a-2.x"}), ElementsAre("a-#.x 1", "a-#.x 2"));
  EXPECT_THAT(numbered({"a-1.x", "a0.x", "a1.x"}), ElementsAre("a#.x -1", "a#.x 0", "a#.x 1"));
  EXPECT_THAT(numbered({"a--01.x", "a--02.x"}), ElementsAre("a--#.x 1", "a--#.x 2"));
  EXPECT_THAT(numbered({"a-001.x", "a0.x"}), ElementsAre("a-#.x 1", "a#.x 0"));
  EXPECT_THAT(numbered({"f_-01/a.h5", "f_000/a.h5"}), ElementsAre("f_#/a.h5 -1", "f_#/a.h5 0"));
}

TEST(FrameNumbers, ADotIsAPointOnlyIfTheFramesThenGoInSteps) {
  EXPECT_THAT(numbered({"a.1.x", "a.1.5.x", "a.2.x"}),
              ElementsAre("a.#.x 1", "a.#.x 1.5", "a.#.x 2"));
  EXPECT_THAT(numbered({"a.-0.5.x", "a.0.x", "a.0.5.x"}),
              ElementsAre("a.#.x -0.5", "a.#.x 0", "a.#.x 0.5"));
  EXPECT_THAT(numbered({"a.0001.50.x", "a.0001.75.x", "a.0002.00.x"}),
              ElementsAre("a.#.x 1.5", "a.#.x 1.75", "a.#.x 2"));
  EXPECT_THAT(numbered({"v1.001.x", "v1.002.x", "v1.003.x"}),
              ElementsAre("v1.#.x 1", "v1.#.x 2", "v1.#.x 3"));
  EXPECT_THAT(numbered({"v1.8.x", "v1.9.x", "v2.0.x", "v2.1.x"}), testing::Contains("v2.#.x 1"));
  EXPECT_THAT(numbered({"s1.01.x", "s1.02.x", "s2.01.x", "s2.02.x"}),
              ElementsAre("s1.#.x 1", "s1.#.x 2", "s2.#.x 1", "s2.#.x 2"));
}

TEST(FrameNumbers, AreKeptOnExportAndAGapIsNamed) {
  const std::vector<StoredFrame> frames = record_plume(2, 4);
  using Names = std::vector<std::string>;
  for (const auto& [numbers, exported] : std::vector<std::pair<Names, Names>>{
           {{"-2", "-1", "0", "1"}, {"-0002", "-0001", "0000", "0001"}},
           {{"00", "10", "20", "30"}, {"0000", "0010", "0020", "0030"}},
           {{"1", "1.5", "2", "2.5"}, {"0001", "0001.5", "0002", "0002.5"}}}) {
    SCOPED_TRACE(numbers[1]);
    const TemporaryFolder folder;
    std::filesystem::create_directory(folder / "in");
    for (int index = 0; index < 4; ++index) {
      write_npz(folder / fmt::format("in/smoke.{}.npz", numbers[index]),
                std::array{NamedArray{"density", frames[index].density},
                           NamedArray{"vel", frames[index].velocity}});
    }
    const Preset preset = importing(2, folder / "in/smoke.$FF.npz");
    EXPECT_EQ(setup_of(preset).sequence(Role::target)->read(3).density, frames[3].density);
    EXPECT_EQ(setup_of(preset).sequence(Role::target)->velocity_scale(), 1);

    BakeOptions options{.folder = folder / "out", .exports = {.formats = {"npz", "vdb", "vti"}}};
    bake(preset, options);
    std::filesystem::remove(folder / fmt::format("out/npz/frame_{}.npz", exported[2]));
    options.resume = true;
    bake(preset, options);
    for (int index = 0; index < 4; ++index) {
      EXPECT_TRUE(
          std::filesystem::exists(folder / fmt::format("out/npz/frame_{}.npz", exported[index])));
      EXPECT_EQ(std::stod(read_csv(folder / "out/stats.csv").at(index + 1)[0]),
                std::stod(numbers[index]));
    }
    // The exported velocity is per second, so it must come back as it was per step.
    const Sequence arrays({.path = folder / "out/npz"});
    const Sequence volumes({.path = folder / "out/vdb"});
    EXPECT_EQ(volumes.header().numbers, open_shot(preset)->numbers_from(1));
    EXPECT_NEAR(volumes.read(2).velocity.at({40, 28, 0})[1],
                arrays.read(2).velocity.at({40, 28, 0})[1], 1e-4);

    std::filesystem::remove(folder / fmt::format("in/smoke.{}.npz", numbers[2]));
    EXPECT_THAT(refusal([&] { Sequence({.path = folder / "in"}); }),
                HasSubstr(fmt::format("smoke.{0}.npz: frame {0} is missing", numbers[2])));
  }
}

}  // namespace
}  // namespace billow
