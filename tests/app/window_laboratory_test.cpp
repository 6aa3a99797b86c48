#include <GLFW/glfw3.h>
#include <gmock/gmock.h>

#include "app/driver.hpp"
#include "app/process.hpp"
#include "methods/patches/options.hpp"
#include "model/long_actions.hpp"
#include "pipeline/styles.hpp"
#include "preset/preset_file.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::Contains;
using testing::HasSubstr;

void set_in(Driver& window, const std::string& setting) {
  Preset edited = window.session().preset();
  apply_setting(edited, setting);
  ASSERT_TRUE(window.session().edit(edited));
}

bool shows(Driver& window, const std::string& item) {
  return window.until([&] { return window.workspace().shown_items.contains(item); });
}

bool says(Driver& window, const std::string& start) {
  return window.until([&] { return window.session().message.text.starts_with(start); });
}

/// Waits until `count` runs stand side by side, each with its frame.
bool has_columns(Driver& window, std::size_t count) {
  return window.until([&] {
    const std::vector<ViewedRun>& runs = window.workbench().shown()->request.runs;
    return runs.size() == count &&
           std::ranges::all_of(runs, [](const ViewedRun& run) { return run.frame != nullptr; });
  });
}

TEST(Laboratory, PinsAndFilesStandSideBySideAndAreSavedWithTheProject) {
  Driver window;
  Session& session = window.session();
  bake(session.preset(),
       {.folder = window.file("finished"), .exports = {{"npz"}}, .first_frame = 20});
  write_as_uni(window.file("another tool"), record_plume(2, 3), 22);
  window.press("End");
  set_in(window, "render.exposure=1");
  window.click("Pin");
  set_in(window, "render.exposure=0");
  set_in(window, "source.vorticity=0.3");
  for (const char* name : {"finished", "another tool"}) {
    window.move(window.place("result"));
    window.drop(window.file(name));
  }
  ASSERT_TRUE(has_columns(window, 4));
  ASSERT_TRUE(window.settle());
  const View view = *window.workbench().shown();
  EXPECT_THAT(view.name_of_pane(0), HasSubstr("Exposure = 1"));
  EXPECT_THAT(view.name_of_pane(1), testing::StartsWith("finished"));
  EXPECT_THAT(view.name_of_pane(3), HasSubstr("εₛ = 0.3"));
  EXPECT_EQ(view.name_of_pane(6), "No source");
  EXPECT_EQ(view.subjects[0].run.render.exposure, 1);
  EXPECT_EQ(view.subjects[2].run.frame->stats.frame, 3);
  EXPECT_EQ(to_array(result_density(*view.subjects[1].result())),
            to_array(result_density(*view.subjects[0].result())));
  EXPECT_EQ(to_array(view.subjects[5].flow()->density), to_array(view.subjects[4].flow()->density));
  EXPECT_NE(to_array(view.subjects[7].flow()->density), to_array(view.subjects[4].flow()->density));

  window.press("ctrl+s");
  const std::vector<Pin> pins = session.pins.saved();
  window.press("g");
  window.click("gallery curls-2d");
  ASSERT_TRUE(
      window.until([&] { return window.workbench().shown()->frame().preset().frames > 24; }));
  EXPECT_TRUE(session.pins.empty());
  EXPECT_EQ(session.message.text, "");

  // A copy takes the pins' files along, and one that has lost its files stays in the project.
  window.drop(window.file("small.json"));
  EXPECT_EQ(session.pins.saved(), pins);
  start_copy_with_files(session, window.file("copy.json"));
  ASSERT_TRUE(says(window, "Saved a copy"));
  std::filesystem::remove_all(window.file("finished"));
  window.drop(window.file("copy.json"));
  window.press("End");
  EXPECT_TRUE(has_columns(window, 4));
  window.drop(window.file("small.json"));
  EXPECT_TRUE(says(window, "Pin 2: "));
  EXPECT_EQ(session.document().pins(), pins);
  EXPECT_FALSE(session.document().has_unsaved_changes());
}

TEST(Laboratory, AWipeCoversTheSourceTooIfThePinHasAnother) {
  Driver window;
  window.press("End");
  window.click("Pin");
  set_in(window, "transfer.gamma=9");
  const auto wipes = [&](View::Place place) {
    return window.workbench().shown()->wiped_over(place).has_value();
  };
  ASSERT_TRUE(window.until([&] { return wipes(View::result); }));
  EXPECT_FALSE(wipes(View::source));
  set_in(window, "source.vorticity=0.3");
  EXPECT_TRUE(window.until([&] { return wipes(View::source); }));
  EXPECT_FALSE(wipes(View::target));
}

TEST(Laboratory, AStyleComesByAClickOrByADrop) {
  Driver window;
  Session& session = window.session();
  window.press("s");
  window.click("gallery wispy");
  ASSERT_TRUE(window.until([&] { return session.preset().method == "guided"; }));
  EXPECT_EQ(session.preset().source, load_style("wispy", 2).source);
  EXPECT_EQ(session.preset().frames, 24);

  bake(small_preset(2), {.folder = window.file("example"), .exports = {{"npz"}}});
  window.click("Choose a style…");
  window.drop(window.file("example"));
  ASSERT_TRUE(window.until([&] { return session.preset().source.is_imported(); }));
  EXPECT_TRUE(session.preset().is_source_still);
  EXPECT_FALSE(window.workspace().dialog);
}

TEST(Laboratory, MeasuresOnlyWhatIsAskedForAndPinsAFit) {
  Driver window;
  Session& session = window.session();
  window.press("End");
  ASSERT_TRUE(window.settle());
  EXPECT_THAT(session.plot(PlotKind::flicker).curves.at(0).points, testing::IsEmpty());
  const auto choose = [&](const std::string& plot) {
    window.click("more plots");
    window.click("choose " + plot);
    return window.settle();
  };
  ASSERT_TRUE(choose("Flicker"));
  const glm::vec2 flicker = session.plot(PlotKind::flicker).curves.at(0).points.back();
  ASSERT_TRUE(choose("Likeness"));
  const glm::vec2 distance = session.plot(PlotKind::likeness).curves.at(0).points.back();
  ASSERT_TRUE(choose("Two panes"));
  ASSERT_TRUE(shows(window, "distance"));
  const Comparison both = *session.viewer.view()->comparison;
  EXPECT_EQ(flicker, glm::vec2(24, both.sides[0].flicker.value()));
  EXPECT_EQ(distance, glm::vec2(24, both.distance().value()));
  window.click("measured pane 1");
  window.click("pane 0");
  ASSERT_TRUE(window.until([&] {
    const auto& now = session.viewer.view()->comparison;
    return now && now->agreement && now->agreement->shape > 0.8;
  }));

  set_in(window, "transfer.strength=0.05");
  const auto start_fitting = [&] {
    window.click("Edit");
    window.click("Fit the look…");
    window.draw_frames(6);
    window.click("Fit");
  };
  start_fitting();
  ASSERT_TRUE(says(window, "The fit took"));
  EXPECT_NE(session.pins.saved().at(0).preset, session.preset());
  set_in(window, "frames=100000");
  start_fitting();
  window.click("Cancel the task");
  ASSERT_TRUE(window.until([&] { return session.tasks().empty(); }));
  EXPECT_EQ(session.pins.all().size(), 1);
}

TEST(Laboratory, TheCommandLineMakesASavedFigureAgain) {
  Driver window;
  window.press("End");
  window.click("Pin");
  set_in(window, "transfer.gamma=40");
  window.click("Side by side");
  window.press("4");
  const auto save = [&](const std::string& button, const std::string& name) {
    window.draw_frames(6);
    window.click("Column");
    window.click(button);
    window.enter(name);
    ASSERT_TRUE(says(window, "Saved " + window.file(name).string()));
    EXPECT_EQ(ImGui::GetClipboardText(), command_for_figure(window.file(name)));
    const std::filesystem::path again = window.file("again-" + name);
    ASSERT_EQ(run_billow({"figure", recipe_of_figure(window.file(name)), "--out", again}).status,
              0);
    EXPECT_TRUE(contents_of(again) == contents_of(window.file(name))) << name;
  };
  window.press("ctrl+shift+e");
  window.draw_frames(6);
  for (const auto& [box, number] : {std::pair{"figure from", "12"}, {"figure to", "20"}}) {
    window.click(box);
    window.enter(number);
  }
  EXPECT_EQ(window.workspace().views_figure.first, 12);
  save("PNG…", "views.png");
  window.click("Save the plot");
  save("SVG…", "plot.svg");
  EXPECT_THAT(contents_of(window.file("plot.svg")), HasSubstr("γ = 40"));
}

TEST(Laboratory, ControlsHoldStillAndSayWhatTheyMean) {
  Driver window("plume-2d");
  window.press("space");
  EXPECT_THAT(window.workspace().shown_items, Contains("transfer.search_range is auto"));
  set_in(window, "transfer.search_range=9");
  window.click("transfer.search_range box");
  window.enter("Auto");
  EXPECT_EQ(window.session().preset().options<TransferOptions>().search_range, 0);

  window.press("e");
  for (const float across : {0.02F, 0.5F}) {
    window.move(window.place(across < 0.1F ? "target" : "result", 0.5F, 0.8F));
    window.draw_frames();
    ASSERT_THAT(window.workspace().shown_items, Contains("inspection"));
    const Rect& views = window.workspace().item_rects["views"];
    const Rect& box = window.workspace().item_rects["inspection"];
    EXPECT_TRUE(views.holds(box.min) && views.holds(box.max));
  }

  window.press("ctrl+e");
  window.draw_frames(6);
  const auto places = [&] {
    return std::array<Point, 2>{window.place("Export"), window.place("export folder")};
  };
  const std::array before = places();
  window.workspace().export_options.exports.formats = {"vdb", "mp4", "flipbook"};
  window.workspace().export_options.first_frame = 9999;
  window.draw_frames(6);
  EXPECT_EQ(places(), before);
}

TEST(Laboratory, AnotherTargetStartsAfreshAndTheWindowKeepsItsSize) {
  Driver window;
  Workspace& workspace = window.workspace();
  window.click("Pin");
  workspace.zoom = 3;
  workspace.last_exported_frame = 2;
  write_as_uni(window.file("sim"), record_plume(2, 4));
  window.move(window.place("target"));
  window.drop(window.file("sim"));
  ASSERT_TRUE(window.finish_tasks());
  window.click("Import");
  EXPECT_EQ(std::tie(workspace.zoom, workspace.last_exported_frame), std::tuple(1, std::nullopt));
  EXPECT_THAT(window.session().pins.on_show(), testing::IsEmpty());

  glfwSetWindowSize(glfwGetCurrentContext(), 1100, 650);
  window.press("ctrl+q");
  window.draw_frames(6);
  window.click("Discard");
  EXPECT_THAT(Settings::load().window_size, testing::ElementsAre(1100, 650));
}

}  // namespace
}  // namespace billow
