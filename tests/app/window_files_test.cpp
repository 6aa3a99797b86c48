#include <GLFW/glfw3.h>
#include <gmock/gmock.h>

#include <csignal>

#include "app/driver.hpp"
#include "formats/files.hpp"
#include "methods/patches/options.hpp"
#include "model/gallery.hpp"
#include "preset/preset_file.hpp"
#include "support/recordings.hpp"

namespace billow {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(WindowFiles, SavesReopensAndExportsWhatBakeGives) {
  Driver window;
  Session& session = window.session();
  window.click("view Stir");
  window.drag(window.place("target", 0.2F, 0.7F), window.place("target", 0.8F, 0.7F), 8);
  window.press("End");
  window.click("transfer.beta", 0.6F);
  window.press("ctrl+shift+s");
  window.enter("my run");
  const Preset saved = session.preset();
  ASSERT_EQ(load_preset(window.file("my run.json")), saved);
  EXPECT_FALSE(saved.target.scene.strokes.empty());
  EXPECT_EQ(window.display().title(), "my run.json - Billow");

  window.click("Presets");
  window.click(gallery_groups()[2].title);
  window.click("puffs");
  EXPECT_EQ(session.preset(), load_preset("puffs"));
  window.press("ctrl+o");
  window.enter("my run");
  EXPECT_EQ(session.preset(), saved);
  EXPECT_THAT(Settings::load().recent_files,
              ElementsAre(window.file("my run.json"), window.file("small.json")));

  window.press("ctrl+e");
  window.click("NumPy arrays");
  window.click("Export");
  ASSERT_TRUE(window.until([&] { return session.message.text.starts_with("Exported 24 of 24"); }))
      << session.message.text;
  ASSERT_EQ(run_billow({"bake", window.file("my run.json"), "--out", window.file("baked"),
                        "--export", "png,npz"})
                .status,
            0);
  for (const std::string name : {"preset.json", "npz/frame_0024.npz", "png/frame_0024.png"}) {
    EXPECT_TRUE(contents_of(window.file("my run/" + name)) ==
                contents_of(window.file("baked/" + name)))
        << name;
  }
  window.press("End");
  ASSERT_TRUE(window.settle());
  Field on_screen(saved.fine_grid());
  window.workbench().shown()->request.live.frame->result.smoke.density.unpack(on_screen);
  EXPECT_TRUE(to_array(on_screen).values ==
              read_npz(window.file("baked/npz/frame_0024.npz"))["density"].values);

  window.press("ctrl+e");
  window.click("This frame");
  window.click("Export");
  EXPECT_THAT(session.message.text, HasSubstr("exists"));
  window.click("export folder");
  window.enter("one");
  window.click("Export");
  ASSERT_TRUE(window.until([&] { return session.message.text.starts_with("Exported 1 of 1"); }))
      << session.message.text;
  EXPECT_THAT(names_in(window.file("one/png")), ElementsAre("frame_0024.png"));

  // The dialog remembers its range, and does not export another one in silence.
  window.press("ctrl+e");
  EXPECT_EQ(window.workspace().export_options.first_frame, 24);
  window.click("export folder");
  window.enter("past");
  window.click("last frame");
  window.send({"key", "ctrl+a"});
  window.enter("99");
  window.click("Export");
  EXPECT_TRUE(window.workspace().dialog.has_value());
  EXPECT_FALSE(std::filesystem::exists(window.file("past")));
}

TEST(WindowFiles, AMovedCacheIsFoundOrLeftOutAndACopyGathersIt) {
  Driver window("plume-2d");
  Session& session = window.session();
  write_as_uni(window.file("inputs/moved"), record_plume(2, 4));
  std::filesystem::create_directory(window.file("sim"));  // Its frames have left it.
  write_file(window.file("lost.json"), R"({"upres": 4, "target": {"path": "sim"}})");
  window.drop(window.file("lost.json"));
  window.click("Go on without it");
  EXPECT_EQ(window.display().title(), "*lost.json - Billow");
  EXPECT_FALSE(session.preset().target.is_imported());

  window.drop(window.file("lost.json"));
  window.click("Find it…");
  window.enter("inputs");  // This goes into the folder.
  window.send({"type", "moved"});
  window.click("Choose");
  window.draw_frames(6);
  window.click("Discard");
  EXPECT_EQ(session.preset().target.files.path, window.file("inputs/moved"));

  // Saving starts where it did, and not among the inputs.
  window.click("File");
  window.click("Save a copy with its files…");
  window.until([] { return ImGui::GetIO().WantTextInput; });
  window.send({"type", "gift"});
  window.click("New folder");
  window.enter("all");
  ASSERT_TRUE(window.finish_tasks());
  std::filesystem::remove_all(window.file("inputs"));
  std::filesystem::rename(window.file("gift"), window.file("sent"));
  EXPECT_EQ(Document::open(window.file("sent/all.json")).shot()->frames(), 4);
}

TEST(WindowFiles, AnImportNamesTheDocumentAndTooManyFramesAreSaid) {
  Driver window("plume-2d");
  write_as_uni(window.file("chimney/data"), record_plume(2, 4));
  window.move(window.place("target"));
  window.drop(window.file("chimney/data"));
  ASSERT_TRUE(window.finish_tasks());
  window.click("Import");
  EXPECT_EQ(window.display().title(), "*chimney - Billow");
  window.click("frames box");
  window.enter("50");
  EXPECT_THAT(window.session().message.text, HasSubstr("end after 4 frames"));
}

TEST(WindowFiles, AskBeforeWorkIsLostOrAFileReplaced) {
  Driver window("plume-2d");
  Session& session = window.session();
  window.press("space");
  window.click("transfer.gamma", 0.9F);
  const Preset edited = session.preset();
  window.press("ctrl+shift+c");
  EXPECT_THAT(ImGui::GetClipboardText(),
              testing::StartsWith("billow bake plume-2d --out out --set transfer.gamma="));

  window.drop(window.file("small.json"));
  window.click("Cancel");
  window.press("ctrl+s");
  window.enter("small");
  window.click("Cancel");
  EXPECT_EQ(load_preset(window.file("small.json")).frames, 24);
  window.press("ctrl+q");
  window.click("Cancel");
  EXPECT_TRUE(window.is_open());
  EXPECT_EQ(session.preset(), edited);

  window.drop(window.file("small.json"));
  window.click("Save");
  window.enter("kept");
  EXPECT_EQ(load_preset(window.file("kept.json")), edited);
  EXPECT_EQ(session.document().name(), "small.json");

  window.click("transfer.gamma", 0.9F);
  window.press("F12");
  EXPECT_EQ(read_png(window.file("billow-001.png")).width, 1280);
  window.press("ctrl+q");
  window.click("Discard");
  EXPECT_FALSE(window.is_open());
  EXPECT_THAT(names_in(window.file(".local/state/billow")), testing::IsEmpty());
}

TEST(WindowFiles, AnErrorShowsItsCauseAndLeavesTheSceneRunning) {
  Driver window;
  Session& session = window.session();
  const Preset before = session.preset();
  write_file(window.file("bad.json"), R"({"transfer": {"gama": 1}})");
  write_file(window.file("huge.json"),
             R"({"target": {"size": [500, 500, 500]}, "source": {"size": [64, 64, 64]}})");
  window.drop(window.file("bad.json"));
  EXPECT_THAT(session.message.text, HasSubstr("bad.json: unknown key"));
  window.drop(window.file("huge.json"));
  EXPECT_THAT(session.message.text, HasSubstr("memory"));
  window.click("Dismiss");
  EXPECT_EQ(session.message.text, "");
  window.press("ctrl+shift+s");
  window.enter("no/such/folder");
  EXPECT_THAT(session.message.text, HasSubstr("cannot write"));
  window.press("Escape");

  EXPECT_EQ(session.preset(), before);
  EXPECT_EQ(session.document().name(), "small.json");
  const int frame = session.playhead.frame();
  EXPECT_TRUE(window.until([&] { return session.playhead.frame() != frame; }));
}

TEST(WindowFiles, WorkSurvivesACrash) {
  const TemporaryFolder state;
  const std::string setting = "XDG_STATE_HOME=" + (state / "").string();
  const VirtualDisplay display(1280, 720);
  ImVec2 slider;
  {
    Driver twin("plume-2d");
    slider = twin.place("transfer.gamma", 0.98F);
  }
  Process billow({"env", setting, BILLOW_PROGRAM, "plume-2d"}, display.name());
  ASSERT_TRUE(eventually([&] { return display.title() == "plume-2d - Billow"; }));
  display.xdotool({"mousemove", std::to_string(std::lround(slider.x)),
                   std::to_string(std::lround(slider.y)), "sleep", "0.5", "click", "1"});
  ASSERT_TRUE(eventually([&] {
    return std::filesystem::exists(state / "billow") && names_in(state / "billow").size() == 1 &&
           names_in(state / "billow")[0][0] != '.';
  }));
  setenv("XDG_STATE_HOME", (state / "").c_str(), 1);
  EXPECT_FALSE(Recovery::find_orphan().has_value());  // Its window is still open.
  billow.send(SIGKILL);  // Nothing has waited for it yet, as after a kill from a terminal.

  Driver window("", 1280, 720, state / "");
  ASSERT_TRUE(window.until([&] { return window.workspace().shown_items.contains("Recover"); }));
  window.draw_frames(6);
  window.click("Recover");
  EXPECT_EQ(window.session().preset().options<TransferOptions>().gamma, 100);
  EXPECT_EQ(window.display().title(), "*plume-2d - Billow");
}

TEST(WindowFiles, TheProgramQuitsInTheMiddleOfA3DFrame) {
  const TemporaryFolder folder;
  Preset endless = load_preset("plume-3d");
  endless.options<TransferOptions>() = {.search_step = 1,
                                        .seam_patch = 15,
                                        .seam_search_range = 65,
                                        .seam_stride = 1,
                                        .seam_iterations = 100};
  write_file(folder / "endless.json", format_preset(endless));
  const VirtualDisplay display(1280, 720);
  Process billow({BILLOW_PROGRAM, folder / "endless.json"}, display.name());
  ASSERT_TRUE(eventually([&] { return display.title() == "endless.json - Billow"; }));
  display.xdotool({"mousemove", "600", "300", "sleep", "0.5", "key", "ctrl+q"});
  const Process::Outcome outcome = billow.wait();
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err, "");
}

}  // namespace
}  // namespace billow
