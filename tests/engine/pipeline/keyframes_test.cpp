#include <fmt/format.h>
#include <gmock/gmock.h>

#include "parameters/keyed.hpp"
#include "parameters/values.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "preset/changes.hpp"
#include "preset/parameters.hpp"
#include "preset/project.hpp"
#include "solver/placing.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

IN_2D_AND_3D(KeyedRuns);

TEST(KeyedPresets, KeepTheKeysOfEveryParameterThatTakesThem) {
  Preset preset = changed({}, {"target.obstacles=[{}]", "target.vortices=[{}]", "regions=[{}]"});
  int count = 0;
  for (const Parameter& parameter : parameters_of(preset)) {
    const bool is_tunable_number = parameter.invalidates == Invalidates::detail &&
                                   std::holds_alternative<float*>(parameter.binding);
    EXPECT_TRUE(parameter.takes_keyframes() || !is_tunable_number) << parameter.key;
    if (!parameter.takes_keyframes()) continue;
    const Json least = parameter.range.min;
    const Json value = value_of(parameter).is_array() ? Json{least, least, least} : least;
    assign(parameter,
           {{"keys", {{-2.5, value_of(parameter)}, {++count, value}}}, {"interpolation", "step"}});
  }
  EXPECT_GT(count, 100);
  Preset read = parse_preset(format_preset(preset));
  EXPECT_EQ(read, preset) << testing::PrintToString(settings_between(read, preset));
  const ParameterTable table = parameters_of(read);
  show_frame(table, 1000);
  for (const std::string& key : animated_keys(table)) {
    const Parameter& parameter = *find_parameter(table, key);
    const Json shown = shown_value_of(parameter);
    EXPECT_EQ(shown.is_array() ? shown[2] : shown, parameter.range.min) << key;
  }
}

TEST(KeyedPresets, AreRefusedWithTheNameOfTheKey) {
  for (const auto& [setting, words] : std::initializer_list<std::pair<std::string, const char*>>{
           {R"(transfer.gamma={"keys":[[5,1],[3,2]]})", "frame 3 after one at frame 5"},
           {R"(transfer.gamma={"keys":[[5,1],[5,2]]})", "must rise"},
           {"transfer.gamma=[[1,0],[5,2]]", "keyframes are {"},
           {R"(transfer.gamma={"keys":[]})", "needs a list"},
           {R"(transfer.gamma={"keys":[1,2]})", "not [frame, value]"},
           {R"(transfer.gamma={"keys":[[1,-2]]})", "must be a number from"},
           {R"(transfer.gamma={"keys":[[1,2]],"ease":1})", "\"ease\""},
           {R"(transfer.gamma={"keys":[[1,2]],"interpolation":"cubic"})", "linear, smooth, step"},
           {R"(target.wind={"keys":[[1,2]]})", "2 or 3 numbers"},
           {R"(upres={"keys":[[1,2]]})", "cannot change during a run"},
           {R"(transfer.seams={"keys":[[1,"none"]]})", "cannot change during a run"}}) {
    EXPECT_THAT(refusal([&] { changed({}, {setting}); }),
                testing::AllOf(HasSubstr(setting.substr(0, setting.find('='))), HasSubstr(words)));
  }
  EXPECT_THAT(
      refusal([] {
        check_consistency(changed({}, {"source.still=true", R"(source.drag={"keys":[[1,2]]})"}));
      }),
      HasSubstr("source.drag has keyframes, but the source stands still"));
}

TEST(KeyedPresets, KeepTheirKeysWithTheirItemsAndInPins) {
  const std::string keyed = R"({"radius":{"keys":[[1,0.1],[9,0.2]]}})";
  Preset preset = changed({}, {"regions=[{}," + keyed + "]"});
  preset.regions.erase(preset.regions.begin());
  EXPECT_EQ(preset, changed({}, {"regions=[" + keyed + "]"}));

  const Preset ramp =
      changed({}, {R"(transfer.beta={"keys":[[1,0],[9,2]],"interpolation":"step"})"});
  const Project project{ramp, {{Preset{}}, {changed({}, {R"(transfer.beta={"keys":[[1,3]]})"})}}};
  EXPECT_EQ(parse_project(format_project(project)), project);
}

TEST_P(KeyedRuns, WithASteppedKeyAreThoseOfAChangeAtThatFrame) {
  for (const auto& [method, key, before, after] :
       {std::tuple{"transfer", "transfer.strength", 0.5, 2.0},
        {"transfer", "transfer.narrow_patch", 9, 11},
        {"guided", "guided.freedom", 0.2, 2},
        {"guided", "guided.example", 1, 0},
        {"wavelet", "wavelet.falloff", 1, 0.2},
        {"library", "library.strength", 1, 0.2}}) {
    SCOPED_TRACE(key);
    const bool is_library = std::string_view(method) == "library";
    if (is_library && dim() == 3) continue;
    const Preset plain =
        changed(is_library ? library_preset(2) : small_preset(dim()),
                {"frames=5", fmt::format("method={}", method), fmt::format("{}={}", key, before)});
    SmokePipeline by_hand(plain);
    for (int frame = 1; frame <= 5; ++frame) {
      if (frame == 4) by_hand.change(changed(plain, {fmt::format("{}={}", key, after)}));
      by_hand.advance();
    }
    const Array keyed = last_array(
        changed(plain, {fmt::format(R"({}={{"keys":[[1,{}],[4,{}]],"interpolation":"step"}})", key,
                                    before, after)}));
    EXPECT_EQ(keyed, to_array(by_hand.method().density()));
    EXPECT_NE(keyed, last_array(plain));
  }
}

TEST(KeyedRun, LeavesTheFramesBeforeAnEditAsTheyAre) {
  const Preset plain = changed(small_preset(2), {"regions=[{}]", "frames=6"});
  for (const auto& [key, before, after] :
       {std::tuple{"transfer.beta", "0.5", "9"},
        {"target.wind", "[0,0]", "[0.3,0]"},
        {"target.emitters.0.position", "[0.5,0.22]", "[0.6,0.22]"},
        {"source.buoyancy", "1", "9"},
        {"target.obstacles.0.velocity", "[0.2,0]", "[0,-2]"},
        {"regions.0.weight", "0", "2"}}) {
    SCOPED_TRACE(key);
    const Preset keyed =
        changed(plain, {fmt::format(R"({}={{"keys":[[4,{}],[6,{}]]}})", key, before, after)});
    const Invalidation invalid = invalidation_between(plain, keyed);
    EXPECT_EQ(std::min(invalid.result, invalid.detail), 5);
    EXPECT_EQ(last_array(changed(keyed, {"frames=4"})), last_array(changed(plain, {"frames=4"})));
    EXPECT_NE(last_array(keyed), last_array(plain));
  }
  const Preset dyed = changed(plain, {R"(target.emitters.0.dye={"keys":[[4,0],[6,1]]})"});
  EXPECT_EQ(invalidation_between(plain, dyed).result, 1);
  EXPECT_GT(std::ranges::max(last_array(dyed, "dye").values), 0.9);
}

TEST(KeyedRun, GoesByTheNumbersOfAnImportedTarget) {
  const TemporaryFolder folder;
  write_as_uni(folder.path(), record_plume(2, 6), 101);
  const Preset plain = importing(2, folder.path());
  const Preset keyed = changed(plain, {R"(transfer.strength={"keys":[[103,1],[104,3]]})",
                                       R"(render.exposure={"keys":[[101,0],[105,2]]})"});
  EXPECT_EQ(invalidation_between(plain, keyed).detail, 4);
  EXPECT_EQ(last_array(changed(keyed, {"frames=3"})), last_array(changed(plain, {"frames=3"})));
  EXPECT_NE(last_array(changed(keyed, {"frames=4"})), last_array(changed(plain, {"frames=4"})));
  EXPECT_EQ(open_shot(keyed)->render_at(3).exposure, 1);
}

TEST_P(KeyedRuns, HaveAllTheAirFollowTheWind) {
  const Preset preset = changed(
      small_preset(dim()), {"method=none", "frames=4", "target.emitters=[]", "target.obstacles=[]",
                            R"(target.wind={"keys":[[0,[0,0,0]],[8,[2.4,0,0]]]})"});
  const Array velocity = last_array(preset, "target_velocity");
  const float expected = 0.05F * static_cast<float>(preset.target.grid.size().y);
  for_each_cell(velocity.grid.cells(),
                [&](ivec3 cell) { ASSERT_NEAR(velocity.at(cell)[0], expected, 1e-4); });
}

TEST(KeyedRun, MovesAnObstacleByTheIntegralOfItsVelocity) {
  const Preset preset =
      changed({}, {R"(target.obstacles=[{"velocity":{"keys":[[0,[0,0]],[24,[0.5,0]]]}}])"});
  const Solid solid =
      place_solid(preset.target.scene.obstacles[0], Grid(2, {40, 40, 1}), {.frame = 48});
  EXPECT_NEAR(solid.centre.x, 20 + 40 * (0.25 + 0.5), 1e-4);
}

TEST(KeyedRun, DrawsEachFrameWithItsOwnCameraAndLight) {
  const auto third_picture = [](const std::vector<std::string>& settings) {
    SmokePipeline pipeline(
        changed(changed(small_preset(3), {"method=none", "camera.fit=smoke"}), settings));
    for (int frame = 0; frame < 3; ++frame) pipeline.advance();
    return pipeline.picture().linear().pixels;
  };
  const auto keyed = third_picture({R"(camera.yaw={"keys":[[1,0],[5,80]]})",
                                    R"(render.light_elevation={"keys":[[1,90],[5,-70]]})"});
  EXPECT_EQ(keyed, third_picture({"camera.yaw=40", "render.light_elevation=10"}));
  EXPECT_NE(keyed, third_picture({"camera.yaw=40"}));
}

}  // namespace
}  // namespace billow
