#include <gmock/gmock.h>

#include "bake/sweep/sweep.hpp"
#include "formats/files.hpp"
#include "preset/preset_file.hpp"
#include "support/files.hpp"
#include "support/quality.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Sweeping, ValuesSplitOutsideBracketsAndQuotes) {
  EXPECT_THAT(split_values(R"(1, [2,3],{"a":"]","b":4},"x,\",y")"),
              ElementsAre("1", "[2,3]", R"({"a":"]","b":4})", R"("x,\",y")"));
}

TEST(Sweeping, SharesFlowsGivesWhatBakeGivesSurvivesFailuresAndSkipsWhatIsDone) {
  const TemporaryFolder folder;
  write_file(folder / "small.json", format_preset(small_preset(2)));
  SweepOptions options{folder / "small.json",
                       {"frames=6"},
                       {"transfer.narrow_patch=11,200,17", "description==<b>&"},
                       folder / "out",
                       {.formats = {"npz"}}};
  const Sweep sweep(options);
  ASSERT_THAT(sweep.pending(), ElementsAre(0, 2));
  sweep.claim_folder();
  sweep.record_shared_flows();
  EXPECT_EQ(names_in(folder / "out/.billow-flows").size(), 2);
  EXPECT_EQ(sweep.run_case(2, [](int) {}), "");
  std::filesystem::create_directories(sweep.cases()[0].folder / "npz/frame_0002.npz/in the way");
  EXPECT_THAT(sweep.run_case(0, [](int) {}), HasSubstr("not empty"));
  EXPECT_EQ(sweep.report(), 2);

  const Preset& preset = sweep.cases()[2].shot->preset();
  bake(preset, {.folder = folder / "bake", .exports = options.exports});
  EXPECT_TRUE(contents_of(folder / "bake/npz/frame_0006.npz") ==
              contents_of(sweep.cases()[2].folder / "npz/frame_0006.npz"));
  const auto rows = read_csv(folder / "out/results.csv");
  EXPECT_EQ(rows[3][1], "\"'=<b>&\"");
  EXPECT_EQ(rows[0][2], "amplitude");
  EXPECT_NEAR(std::stod(rows[3][2]), measure_quality(preset).amplitude, 1e-4);
  const std::string page = contents_of(folder / "out/report.html");
  EXPECT_THAT(page,
              testing::AllOf(HasSubstr("more than the source has"), HasSubstr("&#60;b&#62;&#38;"),
                             HasSubstr("base64,iVBORw0KGgo"), testing::Not(HasSubstr("<b>"))));
  EXPECT_THAT(names_in(folder / "out"),
              ElementsAre(".billow-sweep.json", "cases", "report.html", "results.csv"));

  options.variations[0] = "transfer.narrow_patch=17,9";
  EXPECT_THAT(Sweep(options).pending(), ElementsAre(1));
  std::filesystem::remove_all(sweep.cases()[2].folder / "npz");
  EXPECT_THAT(Sweep(options).pending(), ElementsAre(0, 1));
  options.variations[0] = "transfer.gama=1,2";
  EXPECT_THAT(refusal([&] { Sweep{options}; }), HasSubstr("transfer.gamma"));
  options.variations.erase(options.variations.begin());
  std::filesystem::remove(folder / "out/.billow-sweep.json");
  EXPECT_THAT(refusal([&] { Sweep{options}; }), HasSubstr("is not a sweep's"));
}

TEST(SweepsOfSurfaces, BakeEachCaseAndReportItsTimesAndPictures) {
  const TemporaryFolder folder;
  const Sweep sweep({.preset = "foam",
                     .settings = {"frames=2", "surface.samples=1000"},
                     .variations = {"look.coherence=0.1,2"},
                     .folder = folder / "sweep",
                     .exports = {.formats = {"ply"}}});
  sweep.claim_folder();
  sweep.record_shared_flows();
  for (const int index : sweep.pending()) EXPECT_EQ(sweep.run_case(index, [](int) {}), "");
  EXPECT_EQ(sweep.report(), 0);
  EXPECT_THAT(sweep.pending(), testing::IsEmpty());
  EXPECT_NE(contents_of(sweep.cases()[0].folder / "ply/frame_0002.ply"),
            contents_of(sweep.cases()[1].folder / "ply/frame_0002.ply"));
  EXPECT_THAT(read_csv(folder / "sweep/results.csv").at(0),
              testing::ElementsAre(R"("look.coherence")", "target_ms", "source_ms", "synthesis_ms",
                                   "folder", "error"));
  EXPECT_THAT(contents_of(folder / "sweep/report.html"), testing::HasSubstr("<figcaption>frame 2"));
}

}  // namespace
}  // namespace billow
