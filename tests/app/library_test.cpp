#include <gmock/gmock.h>

#include "app/process.hpp"
#include "formats/files.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

TEST(LibraryCommands, MakeWeightsAndALibraryThatABakeUses) {
  const TemporaryFolder folder;
  const std::string preset = folder / "small.json";
  const std::string weights = folder / "new/weights";
  const std::string library = folder / "library";
  write_file(preset, format_preset(library_preset(2)));
  const std::vector<std::string> train{"library", "train", preset,    "--out", weights,
                                       "--runs",  "1",     "--steps", "3"};
  const Process::Outcome trained = run_billow(train);
  ASSERT_EQ(trained.status, 0) << trained.err;
  EXPECT_THAT(trained.err, HasSubstr("Training: 3/3"));
  EXPECT_THAT(run_billow(train).err, HasSubstr("--overwrite"));

  ASSERT_EQ(run_billow({"library", "build", preset, "--out", library, "--set",
                        "library.weights=" + weights})
                .status,
            0);
  const auto bake = [&](const std::string& path) {
    return run_billow(
        {"bake", preset, "--out", folder / "out", "--overwrite", "--set", "library.path=" + path});
  };
  EXPECT_EQ(bake(library).status, 0);
  const Process::Outcome refused = bake(weights);
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("weights: it is not a Billow patch library"));
  EXPECT_EQ(names_in(folder / "out/png").size(), 8);

  ASSERT_EQ(
      run_billow({"library", "recall", preset, "--out", folder / "recall", "--runs", "1"}).status,
      0);
  EXPECT_EQ(read_csv(folder / "recall/recall.csv").size(), 1 + 4 * 30);
  EXPECT_THAT(contents_of(folder / "recall/recall.svg"), HasSubstr("plain density and curl"));
}

}  // namespace
}  // namespace billow
