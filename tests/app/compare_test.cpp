#include <gmock/gmock.h>

#include "app/process.hpp"
#include "formats/json.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

Json compared(std::vector<std::string> words) {
  words.insert(words.begin(), {"compare", "--json"});
  const Process::Outcome outcome = run_billow(words);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return parse_json(outcome.out);
}

TEST(Compare, FindsABakeTheSameAsItselfAndShapedLikeItsTarget) {
  const TemporaryFolder folder;
  bake(small_preset(2), {.folder = folder / "a", .exports = {{"npz"}, {"all"}}});
  const Json same = compared({folder / "a", folder / "a"});
  EXPECT_EQ(same["result"], same["example"]);
  for (const auto& [name, value] :
       {std::pair{"distance", 0}, {"error", 0}, {"shape", 1}, {"mass", 1}})
    EXPECT_EQ(same[name], value) << name;
  EXPECT_GT(same["flicker"]["result"], 0);
  EXPECT_EQ(same["frames"]["result"], Json({6, 7, 8}));

  const Json to_target =
      compared({folder / "a", folder / "a", "--set-other", "density=target_density", "--set-other",
                "velocity=target_velocity"});
  EXPECT_GT(to_target["shape"], 0.8);
  EXPECT_GT(to_target["distance"], 0.05);
  EXPECT_THAT(run_billow({"compare", folder / "a", folder / "a"}).out,
              HasSubstr("distance  0.000"));
}

TEST(Compare, SaysWhatItCannotMeasure) {
  const TemporaryFolder folder;
  std::vector<StoredFrame> frames = record_plume(2, 4);
  write_as_uni(folder / "flat", frames, 1);
  write_as_uni(folder / "later", frames, 50);
  write_as_uni(folder / "solid", record_plume(3, 2));
  const Json apart = compared({folder / "flat", folder / "later"});
  EXPECT_EQ(apart["distance"], 0);
  EXPECT_TRUE(apart["shape"].is_null());
  EXPECT_THAT(apart["notes"].dump(), HasSubstr("same number"));

  for (StoredFrame& frame : std::span(frames).subspan(2))
    std::ranges::fill(frame.density.values, 0.0F);
  write_as_uni(folder / "gone", frames, 1);
  for (const auto& [other, words] : {std::pair{"solid", "solid is 3D"},
                                     {"gone", "gone: there is no smoke in the frames 3, 4"},
                                     {"none", "none"}}) {
    const Process::Outcome refused = run_billow({"compare", folder / "flat", folder / other});
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr(words));
  }
}

}  // namespace
}  // namespace billow
