#include <fmt/format.h>
#include <gmock/gmock.h>

#include "app/driver.hpp"
#include "core/error.hpp"
#include "core/platform.hpp"
#include "formats/meshes/ply_writer.hpp"
#include "formats/pictures/png.hpp"
#include "formats/volumes/uni.hpp"
#include "live/frame_fields.hpp"
#include "methods/library/options.hpp"
#include "model/plots.hpp"
#include "preset/preset_file.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

TEST(WindowImport, ADroppedFolderBecomesTheFlowUnderTheMouse) {
  Driver window;
  Session& session = window.session();
  const std::vector<StoredFrame> frames = record_plume(2, 6);
  write_as_uni(window.file("sim"), frames);
  window.move(window.place("target"));
  window.drop(window.file("sim"));
  ASSERT_TRUE(window.finish_tasks());
  EXPECT_FALSE(session.preset().target.is_imported());
  EXPECT_THAT(window.workspace().shown_items,
              testing::IsSupersetOf({"import summary", "import overview", "Density is density",
                                     "Velocity is vel", "Obstacles is none"}));
  window.click("Import");
  window.press("End");
  ASSERT_TRUE(window.settle());
  EXPECT_EQ(session.preset().frames, 6);
  const Preset of_command = upres_preset({.path = window.file("sim")});
  EXPECT_EQ(
      std::tie(session.preset().method, session.preset().upres, session.preset().source,
               session.preset().method_options),
      std::tie(of_command.method, of_command.upres, of_command.source, of_command.method_options));
  EXPECT_EQ(to_array(session.viewer.view()->request.live.frame->target->density),
            frames[5].density);
  SmokePipeline pipeline(session.preset());
  for (int frame = 0; frame < 6; ++frame) pipeline.advance();
  EXPECT_EQ(to_array(result_density(*session.viewer.view()->request.live.frame)),
            to_array(pipeline.method().density()));

  const Grid fine(2, {48, 64, 1});
  std::filesystem::create_directory(window.file("two"));
  Array haze(fine, 1);
  std::ranges::fill(haze.values, 0.5F);
  for (const char* name : {"smoke_a", "smoke_b"})
    write_uni(window.file(fmt::format("two/{}.uni", name)), haze);
  write_uni(window.file("two/vel.uni"), Array(fine, 2));
  window.move(window.place("source"));
  window.drop(window.file("two"));
  ASSERT_TRUE(window.finish_tasks());
  EXPECT_THAT(session.message.text, testing::HasSubstr("any of smoke_a, smoke_b"));
  window.click("Density grids");
  window.click("grid smoke_b");
  ASSERT_TRUE(window.finish_tasks());
  window.click("Import");
  ASSERT_TRUE(window.settle());
  EXPECT_EQ(session.preset().source.grid, fine);

  window.press("ctrl+s");
  EXPECT_THAT(contents_of(window.file("small.json")), testing::HasSubstr(R"("path": "sim")"));
  EXPECT_EQ(load_preset(window.file("small.json")), session.preset());
  window.click("Simulate instead");
  EXPECT_FALSE(session.preset().source.is_imported());
}

TEST(WindowImport, OpeningFilesReportsEachAndStopsAtTheNext) {
  const TemporaryFolder folder;
  bake(small_preset(2), {.folder = folder / "sim", .exports = {{"vdb"}}});
  std::atomic<bool> stop = false;
  std::vector<int> reports;
  const auto hear = [&](std::string_view /*activity*/, int done, int total) {
    EXPECT_EQ(total, 8);
    stop = reports.emplace_back(done) == 2;
  };
  EXPECT_THROW(run_with({.stop = &stop, .progress = Progress(hear)},
                        [&] { const Sequence files({.path = folder / "sim"}); }),
               Cancelled);
  EXPECT_THAT(reports, testing::ElementsAre(0, 1, 2));
}

TEST(WindowLook, ADroppedPictureIsPreviewedAndThenMadeAtFullSize) {
  Driver window;
  Session& session = window.session();
  Image red(40, 40);
  for (int i = 0; i < 40 * 40; ++i)
    std::copy_n(
        std::array<std::uint8_t, 4>{250, static_cast<std::uint8_t>(i % 7 * 9), 0, 255}.begin(), 4,
        red.at(i % 40, i / 40));
  write_png(window.file("red.png"), red, Alpha::opaque);
  Preset tall = session.preset();
  tall.picture.height = 400;
  tall.frames = 4;
  session.edit(tall);
  window.press("End");
  ASSERT_TRUE(window.settle());
  const int steps = session.run().overview().flow_steps;

  window.move(window.place("result"));
  window.drop(window.file("red.png"));
  EXPECT_THAT(session.message.text, testing::HasSubstr("red.png has no alpha"));
  ASSERT_TRUE(
      window.until([&] { return window.workbench().shown()->request.live.look != nullptr; }));
  EXPECT_EQ(session.viewer.view()->panes[View::result]->slice->picture.height, 400);
  EXPECT_THAT(window.workspace().shown_items,
              testing::IsSupersetOf({"Exemplar picture", "Matte picture"}));
  EXPECT_EQ(session.run().overview().flow_steps, steps);
  const Image shown = window.look_at("result");
  int reds = 0;
  for (std::size_t i = 0; i < shown.rgba.size(); i += 4)
    reds += shown.rgba[i] > 200 && shown.rgba[i + 2] < 40 ? 1 : 0;
  EXPECT_GT(reds, 1000);

  window.click("look.exemplar");
  EXPECT_TRUE(window.until([&] { return !window.workbench().shown()->request.styled_as; }));
}

TEST(WindowLook, WhatIsUpToDateIsWhatIsExported) {
  Driver window;
  Session& session = window.session();
  Preset styled = session.preset();
  for (const char* setting : {"look.exemplar=builtin:fire", "picture.height=96", "frames=10",
                              "render.background=[0.1,0.2,0.5]"})
    apply_setting(styled, setting);
  session.edit(styled);
  window.press("End");
  ASSERT_TRUE(window.settle());
  ASSERT_TRUE(window.until(
      [&] { return session.status_of(*window.workbench().shown()) == FrameStatus::exact; }));
  const Image shown = window.workbench().shown()->panes[View::result]->slice->picture;
  window.press("ctrl+e");
  window.click("MP4 video");
  window.click("Export");
  ASSERT_TRUE(window.until([&] { return session.message.text.starts_with("Exported"); }));
  const Image exported = read_png(window.file("small/png/frame_0010.png"));
  EXPECT_TRUE(exported.rgba == shown.rgba);
  run_program(find_program("ffmpeg").value(),
              {"-loglevel", "error", "-i", "video.mp4", "-frames:v", "1", "first.png"},
              window.file("small"));
  const Image of_video = read_png(window.file("small/first.png"));
  for (int colour = 0; colour < 3; ++colour)
    EXPECT_NEAR(of_video.at(2, 2)[colour], 255 * styled.render.background[colour], 6);

  // A preset that does not ask for the scene keeps its look alone, with no obstacle in it.
  SmokePipeline pipeline(session.preset());
  for (int frame = 0; frame < 10; ++frame) pipeline.advance();
  const Image alone = shown_picture(pipeline);
  const vec3 obstacle = pipeline.method().solids()[0].centre / vec3(styled.fine_grid().size());
  const glm::ivec2 pixel(obstacle.x * static_cast<float>(alone.width), (1 - obstacle.y) * 96);
  EXPECT_LT(alone.at(pixel.x, pixel.y)[3], 20);
  EXPECT_GT(exported.at(pixel.x, pixel.y)[0], 100);
}

TEST(WindowLook, ADragOverAFlipbookPicksItsFrames) {
  Driver window;
  Image sheet(96, 64);
  for (std::size_t i = 0; i < sheet.rgba.size(); ++i)
    sheet.rgba[i] = static_cast<std::uint8_t>(120 + i % 97);
  write_png(window.file("sheet.png"), sheet, Alpha::straight);
  Preset preset = window.session().preset();
  preset.picture.height = 64;
  preset.appearance.files = {.exemplar = window.file("sheet.png"), .columns = 3, .rows = 2};
  ASSERT_TRUE(window.session().edit(preset));
  window.click("Look");
  window.drag(window.place("flipbook", 0.5F, 0.2F), window.place("flipbook", 0.1F, 0.8F));
  const LookFileOptions& files = window.session().preset().appearance.files;
  EXPECT_EQ(std::pair(files.first, files.last), std::pair(2, 4));
}

TEST(WindowSurface, PlaysOrbitsAndExportsWhatBakeGives) {
  Driver window;
  Session& session = window.session();
  session.edit(load_preset("lava", {"surface.samples=4000", "frames=4", "picture.height=64"}));
  window.press("Home");
  ASSERT_TRUE(window.until([&] { return session.playhead.frame() == 3; }));
  window.press("End");
  ASSERT_TRUE(window.until([&] { return session.run().overview().idle; }));
  window.draw_frames();
  const Image before = window.look_at("result");
  window.drag(window.place("result"), window.place("result", 0.7F, 0.6F));
  EXPECT_LT(session.camera().yaw, 0);
  EXPECT_NE(window.look_at("result").rgba, before.rgba);

  window.press("ctrl+e");
  window.click("PLY meshes");
  window.click("Export");
  ASSERT_TRUE(window.until([&] { return session.message.text.starts_with("Exported 4"); }))
      << session.message.text;
  write_ply(window.file("shown.ply"), *session.run().mesh(session.playhead.frame()));
  EXPECT_TRUE(contents_of(window.file("shown.ply")) ==
              contents_of(window.file("small/ply/frame_0004.ply")));

  session.undo();
  ASSERT_TRUE(window.settle());
  EXPECT_THAT(window.workspace().shown_items, testing::Contains("target"));
}

TEST(WindowMethods, ShowsTheLibrarysCagesAndItsLookAhead) {
  Driver window;
  EXPECT_FALSE(window.workspace().item_rects.contains("look-ahead"));
  window.session().edit(library_preset(2));
  window.session().playhead.set_playing(false);
  window.session().playhead.seek(4);
  ASSERT_TRUE(window.settle());
  const Rect track = window.workspace().item_rects.at("timeline");
  const Rect ahead = window.workspace().item_rects.at("look-ahead");
  EXPECT_NEAR((ahead.max.x - ahead.min.x) / (track.max.x - track.min.x), 2.0 / 8, 1e-3);
  const Image plain = window.look_at("result");
  window.click("Draw the cages");
  window.draw_frames();
  EXPECT_FALSE(window.look_at("result").rgba == plain.rgba);
}

TEST(WindowMethods, ShowsEveryMethodOnOneFrameAndFollowsEdits) {
  Driver window;
  Session& session = window.session();
  Preset with_a_region = session.preset();
  with_a_region.regions.emplace_back();
  with_a_region.transport = TransportChoice::mapped;  // library has to do without.
  with_a_region.options<LibraryOptions>() = library_preset(2).options<LibraryOptions>();
  session.edit(with_a_region);
  window.click("All methods");
  window.press("End");
  const auto shows = [&](FunctionRef<bool(const Frame&)> holds) {
    return window.until([&] {
      const auto& frames = window.workbench().shown()->request.runs;
      return frames.size() == 6 &&
             std::all_of(frames.begin(), frames.end(),
                         [&](const ViewedRun& run) { return holds(*run.frame); });
    });
  };
  ASSERT_TRUE(shows([](const Frame& frame) { return frame.stats.frame == 24; }));
  EXPECT_EQ(session.viewer.view()->name_of_pane(1), "wavelet");
  Preset edited = session.preset();
  edited.seed = 7;
  session.edit(edited);
  EXPECT_TRUE(shows([](const Frame& frame) { return frame.preset().seed == 7; }));
  window.press("3");
  ASSERT_TRUE(window.until(
      [&] { return window.workbench().shown()->request.options == session.viewer.options; }));
  const View& view = *window.workbench().shown();
  EXPECT_TRUE(view.panes[5]->slice.has_value());
  EXPECT_GT(view.figures.at(0).shape, 0.8);
  EXPECT_GT(view.figures.at(5).relief.value(), 0);
  for (const Plot& plot : {session.plot(PlotKind::divergence), session.plot(PlotKind::time)}) {
    ASSERT_EQ(plot.curves.size(), 6);
    EXPECT_EQ(plot.curves[1].name, "wavelet");
  }
}

}  // namespace

}  // namespace billow
