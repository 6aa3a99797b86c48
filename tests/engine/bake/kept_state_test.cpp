#include <fmt/format.h>
#include <gmock/gmock.h>

#include "pipeline/smoke/smoke_pipeline.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shapes.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

/// Bakes from the first frame of the preset's own, and returns the frames that were computed.
std::vector<int> bake_on(const Preset& preset, const std::filesystem::path& folder) {
  const SharedShot shot = open_shot(preset);
  std::vector<int> computed;
  bake(*shot, {.folder = folder, .exports = {{"npz"}}, .first_frame = shot->first_frame()},
       [&](const FrameStats& stats) { computed.push_back(stats.frame); });
  return computed;
}

TEST(KeptStates, GoOnAsARunWouldThatIsChangedAtTheCut) {
  for (const auto& [start, change] :
       std::initializer_list<std::pair<std::vector<std::string>, std::string>>{
           {{}, "transfer.seams=none"},
           {{"method=guided", "guided.example=0"}, "guided.example=0"},
           {{"method=guided"}, "guided.example=0"},
           {{"method=wavelet"}, R"(regions=[{"weight":3}])"},
           {{"method=direct"}, "render.exposure=1"}}) {
    SCOPED_TRACE(change);
    const TemporaryFolder folder;
    const Preset first = changed(changed(small_preset(2), {"frames=6", "state.keep=4"}), start);
    bake_on(first, folder / "first");
    const Preset second = changed(first, {change, "state.from=" + (folder / "first").string()});
    EXPECT_THAT(bake_on(second, folder / "second"), testing::ElementsAre(5, 6));

    SmokePipeline by_hand(first);
    for (int frame = 1; frame <= 6; ++frame) {
      if (frame == 5) by_hand.change(changed(first, {change}));
      by_hand.advance();
    }
    const std::vector<float> expected = to_array(by_hand.method().density()).values;
    EXPECT_EQ(read_npz(folder / "second/npz/frame_0006.npz").at("density").values, expected);

    // Without the archive, as in a later release, it comes to the same.
    write_file(folder / "first/state/frame_0004.bin", "of another release");
    EXPECT_THAT(open_shot(second)->notes(), testing::ElementsAre(HasSubstr("computed again")));
    EXPECT_EQ(last_array(second).values, expected);
  }
}

TEST(KeptStates, FormChainsInWhichAMethodMayComeToNeedASource) {
  const TemporaryFolder folder;
  const Preset first =
      changed(small_preset(2), {"frames=6", "method=guided", "guided.example=0", "state.keep=[2]"});
  bake_on(first, folder / "1");
  const Preset second =
      changed(first, {"guided.example=1", "state.keep=4", "state.from=" + (folder / "1").string()});
  bake_on(second, folder / "2");
  const Preset third = changed(
      second, {"guided.freedom=3", "state.from=" + (folder / "2/state/frame_0004.json").string()});
  EXPECT_THAT(bake_on(third, folder / "3"), testing::ElementsAre(5, 6));
  const Preset keyed =
      changed(first, {R"(guided.example={"keys":[[1,0],[3,1]],"interpolation":"step"})",
                      R"(guided.freedom={"keys":[[1,1],[5,3]],"interpolation":"step"})"});
  EXPECT_EQ(read_npz(folder / "3/npz/frame_0006.npz").at("density").values,
            last_array(keyed).values);
}

TEST(KeptStates, KeepTheCamerasViewAndTheShapesOfTheScene) {
  const TemporaryFolder folder;
  const std::string box = write_box(folder / "box.obj", vec3(0), vec3(1));
  const std::string obstacles = fmt::format(
      R"(target.obstacles=[{{"shape":"mesh","path":"{0}","resolution":8}},{{"shape":"mesh","path":"{0}","resolution":9}}])",
      box);
  const Preset first =
      changed(small_preset(3), {"method=none", "frames=3", "state.keep=2", obstacles});
  bake_on(first, folder / "first");
  const Preset longer = changed(first, {"frames=20", "state.from=" + (folder / "first").string()});
  EXPECT_EQ(refusal([&] { check_consistency(longer); }), "no error");
  EXPECT_EQ(open_shot(longer)->framing(), open_shot(first)->framing());
  EXPECT_NE(open_shot(changed(longer, {"camera.frames=20"}))->framing(),
            open_shot(first)->framing());
  const std::string plank = write_box(folder / "plank.obj", vec3(0), {3, 1, 1});
  EXPECT_THAT(
      refusal([&] { check_consistency(changed(longer, {"target.obstacles.1.path=" + plank})); }),
      HasSubstr("plank.obj has changed"));
}

TEST(KeptStates, RefuseWhatWouldChangeThePast) {
  const TemporaryFolder folder;
  const Preset first = changed(small_preset(2), {"method=none", "frames=6"});
  bake_on(first, folder / "first");
  const std::string from = "state.from=" + (folder / "first").string();
  const auto refusal_of = [&](const std::string& setting) {
    return refusal([&] { check_consistency(changed(first, {from, setting})); });
  };
  EXPECT_THAT(refusal_of("frames=6"), HasSubstr("holds no kept state"));
  bake(changed(first, {"state.keep=3"}),
       {.folder = folder / "first", .exports = {{"npz"}}, .resume = true});
  EXPECT_EQ(refusal_of(R"(target.wind={"keys":[[3,[0,0]],[6,[1,0]]]})"), "no error");
  EXPECT_THAT(refusal_of(R"(target.wind={"keys":[[2,[0,0]],[6,[1,0]]]})"),
              HasSubstr("target.wind="));
  EXPECT_THAT(refusal_of("seed=2"), HasSubstr("seed=2 would change the frames before it"));
  EXPECT_THAT(refusal_of("frames=3"), HasSubstr("frames must be more"));
  EXPECT_THAT(refusal([&] { bake_on(changed(first, {"state.keep=7"}), folder / "other"); }),
              HasSubstr("state.keep has 7"));
  EXPECT_THAT(refusal([&] {
                bake(changed(first, {from}), {.folder = folder / "first", .overwrite = true});
              }),
              HasSubstr("holds the files being read"));
  write_file(folder / "first/state/frame_0003.json", R"({"version": 1, "stretches": [3]})");
  EXPECT_THAT(refusal_of("frames=6"), HasSubstr("frame_0003.json: each of its stretches"));
}

}  // namespace
}  // namespace billow
