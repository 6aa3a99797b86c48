#include <fmt/format.h>
#include <gmock/gmock.h>

#include "analysis/likeness.hpp"
#include "bake/parts.hpp"
#include "bake/replay_preset.hpp"
#include "import/play/in_between.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shapes.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

IN_2D_AND_3D(Replays);

SharedShot replay_of(const std::filesystem::path& path, const std::vector<std::string>& settings) {
  OpenFiles files;
  std::vector<std::string> notes;
  const Preset preset = replay_preset({{.path = path.string()}, settings}, files, notes);
  return open_shot(preset, files);
}

std::vector<double> indices_at(const Keyframes& speed, int frames) {
  std::vector<double> indices;
  for (const Moment& moment : moments_at(speed, 11, frames, 0, 1000))
    indices.push_back(moment.index);
  return indices;
}

TEST(Retiming, MeetsTheInputsOwnFramesAndIntegratesKeys) {
  EXPECT_THAT(indices_at({{{0, {2, 0, 0}}}}, 6), testing::ElementsAre(0, 2, 4));
  const std::vector<double> tenths = indices_at({{{0, {0.1F, 0, 0}}}}, 91);
  ASSERT_EQ(tenths.size(), 901);
  for (std::size_t own = 0; own <= 90; ++own) ASSERT_EQ(tenths[10 * own], own);
  EXPECT_THAT(indices_at({{{12, {1, 0, 0}}, {14, vec3(0)}}}, 50),
              testing::ElementsAre(0, 1, 1.75, 2));
}

TEST_P(Replays, CarryABlobAlongItsVelocityWhereAFadeWouldShowTwo) {
  const Grid grid = grid_of(40, 24, 20);
  const vec3 travel(12, -3, 0);
  const auto frame_at = [&](float time) {
    StoredFlow flow(grid, std::array<std::string, 1>{"heat"});
    const vec3 centre = vec3(12, 13, grid.cells().middle().z) + time * travel;
    const auto blob = [&](vec3 point) {
      return glm::smoothstep(-5.0F, -1.0F, -glm::distance(point, centre));
    };
    flow.density = field_of(grid, blob);
    flow.channels[0].values = field_of(grid, [&](vec3 point) { return -3 * blob(point); });
    flow.velocity = faces_of(grid, [&](vec3) { return travel; });
    return flow;
  };
  StoredFlow between = frame_at(0);
  write_in_between(frame_at(0).view(), frame_at(1).view(), 0.3F, between);
  EXPECT_LT(largest_difference(between.density, frame_at(0.3F).density), 0.03);
  EXPECT_LT(largest_difference(between.channels[0].values, frame_at(0.3F).channels[0].values),
            0.09);
  EXPECT_EQ(largest_difference(between.velocity, frame_at(0).velocity), 0);
}

TEST(LongReplays, AtAQuarterOfTheSpeedKeepTheTakeItsEdgesAndAnEvenPace) {
  const TemporaryFolder folder;
  bake(load_preset("billows-2d", {"frames=64", "target.emitters.0.dye=1"}),
       {.folder = folder / "take", .exports = {{"npz"}}, .first_frame = 60});
  const SharedShot slow = replay_of(folder / "take", {"replay.speed=0.25"});
  bake(*slow, {.folder = folder / "slow", .exports = {{"npz"}}}, [](const FrameStats&) {});
  ASSERT_EQ(names_in(folder / "slow/npz").size(), 17);
  for (int own = 0; own < 5; ++own) {
    auto input = read_npz(folder / fmt::format("take/npz/frame_{:04}.npz", 60 + own));
    for (float& speed : input.at("velocity").values) speed /= 4;
    EXPECT_TRUE(input == read_npz(folder / fmt::format("slow/npz/frame_{:04}.npz", 60 + 4 * own)))
        << own;
  }

  SmokePipeline pipeline(*slow->smoke());
  std::vector<double> changes;
  Array last;
  double own_crisp = 0;
  for (int frame = 0; frame < slow->frames(); ++frame) {
    pipeline.advance();
    const double crisp = describe_look(pipeline.method().density()).at("crisp");
    if (frame % 4 == 0) own_crisp = crisp;
    EXPECT_GT(crisp, 0.9 * own_crisp);
    const Array now = to_array(pipeline.method().density());
    if (frame > 0)
      changes.push_back(std::transform_reduce(now.values.begin(), now.values.end(),
                                              last.values.begin(), 0.0, std::plus<>{},
                                              [](float a, float b) { return std::abs(a - b); }));
    last = now;
  }
  EXPECT_LT(std::ranges::max(changes), 1.5 * std::ranges::min(changes));
  EXPECT_EQ(last_array(load_preset(folder / "slow/preset.json")), last);
}

TEST_P(Replays, DrawABakeAsItDrewItselfAndRetimeWhatMovesInIt) {
  const TemporaryFolder folder;
  const Preset preset =
      changed(small_preset(dim()), {"method=none", "frames=5", "camera.fit=domain",
                                    R"(render.exposure={"keys":[[1,0],[5,2]]})"});
  bake(preset, {.folder = folder / "take", .exports = {{"npz", "png"}}, .first_frame = 2});
  const auto bake_replay = [&](const char* from, const char* to,
                               const std::vector<std::string>& settings) {
    bake(*replay_of(folder / from, settings), {.folder = folder / to, .exports = {{"npz", "png"}}},
         [](const FrameStats&) {});
  };
  bake_replay("take", "slow", {"replay.speed=0.5"});
  bake_replay("slow", "drawn", {});
  const Image own = read_png(folder / "take/png/frame_0004.png");
  const Image drawn = read_png(folder / "drawn/png/frame_0006.png");
  ASSERT_EQ(drawn.rgba.size(), own.rgba.size());
  for (std::size_t i = 0; i < own.rgba.size(); ++i) ASSERT_NEAR(drawn.rgba[i], own.rgba[i], 2);
}

TEST(Replay, OfAPartHasTheViewOfTheWholeAndNoticesAChangedFile) {
  const TemporaryFolder folder;
  bake(changed(small_preset(3), {"method=none", "frames=12"}),
       {.folder = folder / "take", .exports = {{"npz"}}});
  const Framing whole = replay_of(folder / "take", {})->framing();
  EXPECT_EQ(replay_of(folder / "take", {"frames=2"})->framing(), whole);
  EXPECT_EQ(replay_of(folder / "take", {"frames=2", "replay.speed=0.5"})->framing(), whole);
  EXPECT_NE(replay_of(folder / "take", {"camera.frames=2"})->framing(), whole);

  const auto resume = [&] {
    bake(*replay_of(folder / "take", {"frames=2"}), {.folder = folder / "drawn", .resume = true},
         [](const FrameStats&) {});
  };
  resume();
  write_file(folder / "take/npz/frame_0002.npz", contents_of(folder / "take/npz/frame_0003.npz"));
  EXPECT_THAT(refusal(resume), HasSubstr("has changed since"));
}

TEST(Replay, OfAFireForBlenderHasItsSimulatedTemperature) {
  const TemporaryFolder folder;
  const Preset fire =
      load_preset("campfire-2d", {"method=none", "upres=2", "motion_upres=0", "frames=9",
                                  "vdb.half=false", "vdb.flame_temperature.max=3"});
  bake(fire, {.folder = folder / "take", .exports = {{"vdb"}}, .first_frame = 8});
  const SharedShot slow = replay_of(folder / "take", {"replay.speed=0.5"});
  bake(*slow, {.folder = folder / "slow", .exports = {{"vdb"}}}, [](const FrameStats&) {});
  const Array truth = last_array(fire, "temperature");
  ASSERT_GT(std::ranges::max(truth.values), 1);
  EXPECT_LT(largest_difference(last_array(replay_of(folder / "slow", {})->preset(), "temperature"),
                               truth),
            0.01);
  EXPECT_THAT(
      refusal([&] { replay_of(folder / "take", {"target.files.channels=flame,flame=heat"}); }),
      HasSubstr("the name \"flame\""));
}

TEST(Replay, GoesOnWithoutAnObstacleWhoseMeshIsGone) {
  const TemporaryFolder folder;
  const std::string mesh = write_box(folder / "box.obj", vec3(0), vec3(1));
  bake(changed(small_preset(2),
               {"method=none", "frames=2",
                fmt::format(R"(target.obstacles=[{{"shape":"mesh","resolution":8,"path":"{}"}}])",
                            mesh)}),
       {.folder = folder / "take", .exports = {{"npz"}}});
  EXPECT_EQ(replay_of(folder / "take", {})->preset().target.scene.obstacles.size(), 1);
  std::filesystem::remove(mesh);
  EXPECT_EQ(replay_of(folder / "take", {})->preset().target.scene.obstacles.size(), 0);
  const std::string freeze = R"(replay.speed={"keys":[[1,0.5],[2,0]]})";
  EXPECT_EQ(replay_of(folder / "take", {freeze})->frames(), 2);
  EXPECT_EQ(replay_of(folder / "take", {freeze, "frames=7"})->frames(), 7);
}

TEST(Replay, InPartsGivesTheFolderOfOneBake) {
  const TemporaryFolder folder;
  bake(changed(small_preset(2), {"method=none", "frames=4"}),
       {.folder = folder / "take", .exports = {{"vdb"}}});
  const SharedShot shot = replay_of(folder / "take", {"replay.speed=0.4", "flipbook.motion=true"});
  const auto ignore = [](const FrameStats&) {};
  BakeOptions options{.folder = folder / "whole", .exports = {{"npz", "flipbook"}}};
  bake(*shot, options, ignore);
  options.folder = folder / "parts";
  for (const int part : {3, 0, 2}) bake_part(*shot, options, part, 4);
  gather_parts(*shot, options);
  options.resume = true;
  EXPECT_THAT(check_bake(*shot, options).due_frames, testing::ElementsAre(3, 4));
  bake(*shot, options, ignore);
  EXPECT_EQ(names_in(folder / "parts"), names_in(folder / "whole"));
  EXPECT_EQ(read_csv(folder / "parts/stats.csv").size(), 9);
  for (const char* file : {"flipbook.png", "flipbook_motion.png", "inputs.json", "preset.json"})
    EXPECT_EQ(contents_of(folder / "parts" / file), contents_of(folder / "whole" / file)) << file;
  EXPECT_TRUE(read_npz(folder / "parts/npz/frame_0007.npz") ==
              read_npz(folder / "whole/npz/frame_0007.npz"));

  EXPECT_THAT(refusal([&] { replay_of(folder / "take", {"replay.speed=0"}); }),
              HasSubstr("above 0"));
  EXPECT_THAT(refusal([&] { replay_of(folder / "take", {"replay.speed=1e-6"}); }),
              HasSubstr("over 100000 frames"));
}

TEST(Replay, InPartsReplacesNeitherItsInputNorAnotherBake) {
  const TemporaryFolder folder;
  const Preset preset = changed(small_preset(2), {"method=none", "frames=2"});
  for (const char* name : {"take", "other"}) {
    bake(preset, {.folder = folder / name, .exports = {{"npz"}}});
    const std::string before = contents_of(folder / name / "preset.json");
    const SharedShot shot = replay_of(folder / "take", {});
    const BakeOptions options{.folder = folder / name, .overwrite = name[0] == 't'};
    bake_part(*shot, options, 0, 1);
    EXPECT_THAT(refusal([&] { gather_parts(*shot, options); }),
                HasSubstr(options.overwrite ? "holds the files being read" : "it was baked with"));
    EXPECT_EQ(names_in(folder / name / "npz").size(), 2);
    EXPECT_EQ(contents_of(folder / name / "preset.json"), before);
  }
}

}  // namespace
}  // namespace billow
