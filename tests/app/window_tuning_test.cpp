#include <gmock/gmock.h>

#include <set>

#include "app/driver.hpp"
#include "gui/commands.hpp"
#include "live/frame_fields.hpp"
#include "methods/patches/options.hpp"
#include "model/plots.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

double shown_divergence(Driver& window) {
  return window.workbench().shown()->request.live.frame->stats.divergence;
}

int pixels_near(const Image& image, ivec3 colour) {
  int count = 0;
  for (std::size_t i = 0; i < image.rgba.size(); i += 4) {
    const ivec3 gap = glm::abs(ivec3(image.rgba[i], image.rgba[i + 1], image.rgba[i + 2]) - colour);
    count += gap.x + gap.y + gap.z < 40 ? 1 : 0;
  }
  return count;
}

TEST(Window, PlaysPausesStepsScrubsAndLoops) {
  Driver window;
  Session& session = window.session();
  EXPECT_EQ(window.display().title(), "small.json - Billow");
  ASSERT_TRUE(window.until([&] { return session.playhead.frame() == 24; }));
  ASSERT_TRUE(window.until([&] { return session.playhead.frame() < 5; }));
  window.send({"key", "space", "space", "space"});  // Quicker than the window draws.
  EXPECT_FALSE(session.playhead.playing());

  window.drag(window.place("timeline", 0.1F), window.place("timeline", 0.81F));
  ASSERT_TRUE(window.settle());
  EXPECT_EQ(window.workbench().shown()->request.live.frame->stats.frame, 20);
  const Image late = window.look_at("result");
  window.press("Left");
  window.click("previous");
  EXPECT_EQ(session.playhead.frame(), 18);
  window.press("Home");
  ASSERT_TRUE(window.settle());
  EXPECT_GT(pixels_near(window.look_at("result"), {14, 17, 23}),
            pixels_near(late, {14, 17, 23}) + 3000);

  window.click("loop");
  window.click("play");
  ASSERT_TRUE(window.until([&] { return !session.playhead.playing(); }));
  EXPECT_EQ(session.playhead.frame(), 24);
}

TEST(Window, GammaLowersTheDivergenceAndCanBeTypedUndoneAndReset) {
  Driver window;
  Session& session = window.session();
  window.press("End");
  ASSERT_TRUE(window.settle());
  const double before = shown_divergence(window);
  const int flow_steps = session.run().overview().flow_steps;

  window.drag(window.place("transfer.gamma"), window.place("transfer.gamma", 1.1F));
  EXPECT_EQ(session.preset().options<TransferOptions>().gamma, 100);
  ASSERT_TRUE(window.settle());
  EXPECT_LT(shown_divergence(window), before / 3);
  EXPECT_EQ(session.run().overview().flow_steps, flow_steps);
  EXPECT_EQ(window.display().title(), "*small.json - Billow");

  window.press("ctrl+z");  // The whole drag is one step.
  ASSERT_TRUE(window.settle());
  EXPECT_EQ(shown_divergence(window), before);
  window.press("ctrl+shift+z");
  EXPECT_EQ(session.preset().options<TransferOptions>().gamma, 100);

  window.click("transfer.gamma box");
  window.enter("0.35");
  EXPECT_EQ(session.preset().options<TransferOptions>().gamma, 0.35F);
  EXPECT_EQ(session.viewer.options.mode, ViewMode::smoke);  // The digits were no shortcuts.
  window.click("transfer.narrow_patch box");
  window.enter("200");
  EXPECT_THAT(session.message.text, HasSubstr("more than the source has"));
  EXPECT_EQ(session.preset().options<TransferOptions>().narrow_patch, 17);
  window.click("transfer.gamma reset");
  EXPECT_FALSE(session.document().has_unsaved_changes());

  // Typing also counts when another box is clicked, or when the preset is saved.
  window.click("transfer.gamma box");
  window.send({"type", "7"});
  window.click("transfer.beta box");
  window.send({"type", "3"});
  window.press("ctrl+s");
  EXPECT_EQ(session.preset().options<TransferOptions>().gamma, 7);
  EXPECT_EQ(session.preset().options<TransferOptions>().beta, 3);
  EXPECT_FALSE(session.document().has_unsaved_changes());
}

TEST(Window, PinnedRunsGetACurveAWipeAndAKey) {
  Driver window;
  window.press("End");
  ASSERT_TRUE(window.settle());
  window.click("Pin");
  window.click("transfer.strength", 0.01F);
  ASSERT_TRUE(window.settle());
  const Plot plot = window.session().plot(PlotKind::divergence);
  ASSERT_EQ(plot.curves.size(), 2);
  EXPECT_EQ(plot.curves[0].name, "now: Strength = 0");
  EXPECT_EQ(plot.curves[0].points.back(), glm::vec2(24, 0));
  EXPECT_GT(plot.curves[1].points.back().y, 0.001);

  window.session().message = {};
  window.drag(window.place("wipe"), window.place("result", 0.1F));
  EXPECT_NEAR(window.workspace().wipe, 0.1, 0.01);
  window.move(window.place("timeline", 1.05F));
  const Image now = window.look_at("result");
  window.send({"keydown", "c"});
  EXPECT_NE(window.look_at("result").rgba, now.rgba);
  window.send({"keyup", "c"});
  EXPECT_EQ(window.look_at("result").rgba, now.rgba);

  window.click("Save the plot");
  window.draw_frames(6);
  window.click("CSV…");
  window.enter("curves");
  ASSERT_TRUE(window.until([&] { return window.session().message.text.starts_with("Saved"); }));
  const auto rows = read_csv(window.file("curves.csv"));
  ASSERT_EQ(rows.size(), 1 + 2 * 24);
  EXPECT_EQ(std::stof(rows[24][2]), plot.curves[1].points.back().y);
}

TEST(Window, RunsPinnedBeforeTheirEndAreFinished) {
  Driver window;
  Session& session = window.session();
  for (const float gamma : {0.1F, 1.0F, 10.0F, 100.0F}) {
    Preset edited = session.preset();
    edited.options<TransferOptions>().gamma = gamma;
    session.edit(edited);
    session.pin();
  }
  ASSERT_TRUE(window.until([&] {
    return std::ranges::all_of(session.pins.all(),
                               [](const PinnedRun& pin) { return pin.complete_with.has_value(); });
  }));
  const std::vector<Curve> curves = session.plot(PlotKind::divergence).curves;
  EXPECT_EQ(curves.at(3).name, "pin 3: γ = 10");
  for (int pin = 1; pin <= 4; ++pin) ASSERT_EQ(curves[pin].points.size(), 24);
  for (int pin = 2; pin <= 4; ++pin)
    EXPECT_LT(curves[pin].points.back().y, curves[pin - 1].points.back().y);
  EXPECT_NE(session.pins.all().back().slots()[24].frame, nullptr);

  // Pins are named by what differs among them, whatever changes afterwards.
  for (const char* key :
       {"transfer.alpha", "transfer.beta", "transfer.broad_patch", "transfer.narrow_patch"})
    window.click(key, 0.1F);
  EXPECT_EQ(session.plot(PlotKind::divergence).curves.at(3).name, "pin 3: γ = 10");
  window.click("Pins…");
  window.click("pin 1 name");
  window.enter("loose");
  window.click("pin 2 shown");
  window.click("pin 3 restore");
  window.click("pin 4 remove");
  EXPECT_EQ(session.preset(), session.pins.all().at(2).shot->preset());
  EXPECT_THAT(session.plot(PlotKind::divergence).to_csv(),
              testing::AllOf(HasSubstr("loose"), HasSubstr("pin 3"),
                             testing::Not(testing::ContainsRegex("pin [24]"))));
  EXPECT_TRUE(window.until([&] { return session.pins.all().back().slots()[24].frame != nullptr; }));
}

TEST(Window, EachViewDiffersAndAPatchShowsItsMatch) {
  Driver window;
  window.press("End");
  std::set<std::vector<std::uint8_t>> pictures;
  for (const char* name : {"Smoke", "Speed", "Vorticity", "Divergence", "Detail", "Copied",
                           "Upsampled", "Patches", "Channel"}) {
    window.click(std::string("view ") + name);
    ASSERT_TRUE(window.settle());
    pictures.insert(window.look_at("result").rgba);
  }
  window.click("range", 0.2F);
  ASSERT_TRUE(window.settle());
  pictures.insert(window.look_at("result").rgba);
  EXPECT_EQ(pictures.size(), 10);
  window.click("view Patches");
  ASSERT_TRUE(window.settle());

  const ivec3 amber(250, 184, 77);
  EXPECT_EQ(pixels_near(window.look_at("source"), amber), 0);
  window.move(window.place("result", 0.5F, 0.72F));
  EXPECT_GT(pixels_near(window.look_at("source"), amber), 30);

  const Image target = window.look_at("target");
  window.send({"click", "--repeat", "4", "--delay", "1", "4"});  // The wheel.
  EXPECT_GT(window.workspace().zoom, 1.5);
  EXPECT_NE(window.look_at("target").rgba, target.rgba);
  window.press("f");
  EXPECT_EQ(window.look_at("target").rgba, target.rgba);
}

TEST(Window, ScenesAreEditedAndStirredWithTheMouse) {
  Driver window;
  Session& session = window.session();
  window.press("Left");
  window.click("view Move");
  ASSERT_TRUE(window.settle());
  const ImVec2 emitter = window.place("target emitter 0");
  const float width = window.place("target", 1).x - window.place("target", 0).x;
  window.drag(emitter, {emitter.x + width / 5, emitter.y});
  EXPECT_NEAR(session.preset().target.scene.emitters[0].shape.position.x, 0.7, 0.01);

  window.click("Source scene");
  window.click("Add an obstacle");
  EXPECT_EQ(session.preset().source.scene.obstacles.at(0), Shape{});
  ASSERT_TRUE(window.settle());
  const ImVec2 rim = window.place("source obstacle 0 size");
  window.drag(rim, {2 * rim.x - window.place("source obstacle 0").x, rim.y});
  EXPECT_NEAR(session.preset().source.scene.obstacles.at(0).radius, 2 * Shape{}.radius, 0.01);
  window.press("Delete");
  EXPECT_TRUE(session.preset().source.scene.obstacles.empty());

  window.click("view Stir");
  window.move(window.place("target", 0.2F));
  window.send({"mousedown", "1"});
  const std::vector<Stroke>& strokes = session.preset().target.scene.strokes;
  // Each move becomes a stroke once the next frame is shown.
  for (const float across : {0.3F, 0.4F, 0.5F}) {
    const std::size_t before = strokes.size();
    window.move(window.place("target", across));
    ASSERT_TRUE(window.until([&] { return strokes.size() > before; }));
  }
  window.send({"mouseup", "1"});
  EXPECT_EQ(strokes.size(), 3);
  for (const Stroke& stroke : strokes) EXPECT_GT(stroke.velocity.x, 0);
}

TEST(Window, ASizeThatIsOutOfRangeIsSaid) {
  Driver window;
  window.click("Scene");
  window.click("target.size", 0.2F);
  window.press("ctrl+a");
  window.enter("2");
  EXPECT_THAT(window.session().message.text,
              testing::AllOf(HasSubstr("must have 4 to"), HasSubstr("the size is 4×")));
  window.click("Apply");
  EXPECT_EQ(window.session().preset().target.grid.size().x, 4);
}

TEST(Window, ShowsAResultThatIsFinerThanItsMotionInEveryViewAndGoesBack) {
  Driver window;
  Session& session = window.session();
  window.click("Scene");
  window.click("motion_upres", 0.17F);
  window.click("Apply");
  ASSERT_GT(session.preset().result_ratio(), 1);
  window.press("End");
  window.press("Left");
  for (const char* view : {"2", "3", "4", "5", "6", "1"}) {
    window.press(view);
    window.move(window.place("result", 0.5F, 0.8F));
    ASSERT_TRUE(window.settle());
    EXPECT_EQ(window.workbench().shown()->panes[View::result]->grid,
              session.preset().result_grid());
  }
  SmokePipeline pipeline(session.preset());
  for (int frame = 1; frame < session.preset().frames; ++frame) pipeline.advance();
  EXPECT_EQ(to_array(result_density(*session.viewer.view()->request.live.frame)),
            to_array(pipeline.method().density()));
}

TEST(Window, SwitchesTo3DOnRequestAndTurnsTheCamera) {
  Driver window;
  window.press("Home");
  window.press("Right");
  window.click("Scene");
  window.click("3D");
  EXPECT_EQ(window.session().preset().target.grid.dim(), 2);
  window.click("Apply");
  ASSERT_TRUE(window.settle());
  EXPECT_EQ(window.workbench().shown()->panes[View::result]->grid, Grid(3, {64, 80, 64}));

  const Image before = window.look_at("result");
  window.drag(window.place("source"), window.place("source", 0.8F, 0.7F));
  ASSERT_TRUE(window.settle());
  EXPECT_LT(window.session().camera().yaw, 0);
  EXPECT_NE(window.look_at("result").rgba, before.rgba);
  window.press("3");
  window.click("slice", 0.1F);
  ASSERT_TRUE(window.settle());
  EXPECT_LT(window.workbench().shown()->request.options.plane.depth, 0.15);
  window.move(window.place("result"));
  EXPECT_THAT(window.workspace().shown_items,
              testing::Contains(testing::MatchesRegex("velocity  x [^ ]+  y [^ ]+  z [^ ]+")));
  window.click("Volume");
  ASSERT_TRUE(window.settle());
  EXPECT_TRUE(window.workbench().shown()->panes[View::result]->volume.has_value());

  for (const char* guide : {"Plane", "Box", "Ground"}) {
    const Image without = window.look_at("result");
    window.click(guide);
    ASSERT_TRUE(window.settle());
    EXPECT_NE(window.look_at("result").rgba, without.rgba) << guide;
  }
  window.click("axis x");
  EXPECT_EQ(std::pair(window.session().camera().yaw, window.session().camera().pitch),
            std::pair(90.0F, 0.0F));
}

TEST(Window, TheTourPointsAtRealControlsAndPresentingHidesThePanels) {
  Driver window;
  window.press("question");
  ASSERT_TRUE(window.workspace().dialog.has_value());
  window.press("Escape");
  window.click("Take the tour");
  std::set<ViewMode> modes;
  for (int step = 0; step < 13; ++step) {
    ASSERT_EQ(window.workspace().tour_step, step);
    if (step == 8) window.until([&] { return window.workspace().shown_items.contains("axes"); });
    EXPECT_GT(pixels_near(window.display().screenshot({ivec3(0), {1280, 720, 1}}), {250, 184, 77}),
              200);
    if (step == 4) window.click("transfer.gamma", 0.99F);
    if (step == 5) {
      window.press("ctrl+z");
      EXPECT_EQ(window.session().preset().options<TransferOptions>().gamma, 100);
    }
    modes.insert(window.session().viewer.options.mode);
    window.click(step < 12 ? "Next" : "Finish");
  }
  EXPECT_EQ(window.workspace().tour_step, std::nullopt);
  EXPECT_GE(modes.size(), 5);
  window.press("F11");
  EXPECT_LT(window.place("views", 0).x, 20);
  EXPECT_GT(window.place("views", 1, 1).y, 700);
}

TEST(Commands, HaveKeysOfTheirOwn) {
  std::set<std::string> names;
  for (const Command& command : commands()) {
    EXPECT_TRUE(command.chord.key == 0 || names.insert(command.chord.name()).second)
        << command.label;
  }
  EXPECT_TRUE(names.contains("Ctrl+S"));
}

}  // namespace
}  // namespace billow
