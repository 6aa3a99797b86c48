#include <gmock/gmock.h>

#include <thread>

#include "app/display.hpp"
#include "gui/session.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

const Box result_view{{970, 90, 0}, {1260, 520, 1}};

/// The real program in a 1280×720 window, worked with real mouse and key events.
class RealWindow : public testing::Test {
 protected:
  bool title_becomes(const std::string& title) const {
    return eventually([&] { return display_.title() == title; });
  }

  void click(int x, int y) const {
    display_.xdotool({"mousemove", std::to_string(x), std::to_string(y), "sleep", "0.3",
                      "mousedown", "1", "sleep", "0.3", "mouseup", "1", "sleep", "0.3"});
  }

  int smoke_pixels() const {
    const Image image = display_.screenshot(result_view);
    int count = 0;
    for (std::size_t i = 0; i < image.rgba.size(); i += 4) count += image.rgba[i] > 90 ? 1 : 0;
    return count;
  }

  /// Waits until the result has stopped changing.
  Image still_picture() const {
    Image last;
    EXPECT_TRUE(eventually([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(700));
      const Image before = std::exchange(last, display_.screenshot(result_view));
      return before.rgba == last.rgba;
    }));
    return last;
  }

  VirtualDisplay display_{1280, 720};
  Process billow_{{BILLOW_PROGRAM}, display_.name()};
};

TEST_F(RealWindow, PlaysPausesRestartsSwitchesPresetOrbitsAndQuits) {
  ASSERT_TRUE(title_becomes("plume-2d - Billow"));
  ASSERT_TRUE(eventually([&] { return smoke_pixels() > 8000; }));

  click(230, 21);  // Pause
  ASSERT_TRUE(title_becomes("plume-2d (paused) - Billow"));
  click(310, 21);  // Restart
  still_picture();
  EXPECT_THAT(smoke_pixels(),
              testing::AllOf(testing::Gt(500), testing::Lt(5000)));  // The emitter alone.

  click(100, 21);   // The preset menu,
  click(100, 115);  // and its fourth entry.
  ASSERT_TRUE(title_becomes("obstacle-3d (paused) - Billow"));
  const Image before = still_picture();
  display_.xdotool({"mousemove", "800", "300", "sleep", "0.3", "mousedown", "1", "sleep", "0.3",
                    "mousemove", "900", "380", "sleep", "0.3", "mouseup", "1"});
  EXPECT_TRUE(eventually([&] { return display_.screenshot(result_view).rgba != before.rgba; }));

  display_.xdotool({"keydown", "space", "sleep", "0.3", "keyup", "space"});
  ASSERT_TRUE(title_becomes("obstacle-3d - Billow"));
  display_.xdotool({"keydown", "ctrl+q"});
  const Process::Outcome outcome = billow_.wait();
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err, "");
}

TEST(Sessions, RetuneTheRunAndSurviveBadActions) {
  Session session("small", small_preset(2), [] {});
  const auto last_divergence = [&] {
    const std::shared_ptr<const Snapshot> shown = session.snapshot();
    session.restart();
    EXPECT_TRUE(eventually([&] {
      session.update();
      return session.history().size() == 1 && session.snapshot() != shown;
    }));
    return session.history().back().divergence;
  };
  session.set_playing(false);
  const double before = last_divergence();

  session.open("no-such-preset");
  EXPECT_THAT(session.error(), HasSubstr("no-such-preset"));
  session.retune({.narrow_patch = 200});
  EXPECT_THAT(session.error(), HasSubstr("narrow_patch"));
  EXPECT_EQ(session.preset(), small_preset(2));

  TransferOptions options = session.preset().transfer;
  options.gamma = 100;
  session.retune(options);
  EXPECT_EQ(session.error(), "");
  EXPECT_LT(last_divergence(), before / 2);
}

}  // namespace
}  // namespace billow
