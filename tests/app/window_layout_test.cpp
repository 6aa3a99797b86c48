#include <gmock/gmock.h>

#include "app/driver.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "methods/patches/options.hpp"
#include "model/gallery.hpp"
#include "model/labels.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

using testing::Contains;
using testing::IsSupersetOf;
using testing::Not;

TEST(WindowLayout, TheFirstScreenHasOnlyTheMainControlsThatAct) {
  Driver window;
  const std::set<std::string>& shown = window.workspace().shown_items;
  EXPECT_THAT(shown, IsSupersetOf({"method", "transfer.alpha", "transfer.gamma",
                                   "transfer.search_range", "Take the tour"}));
  EXPECT_THAT(shown, Not(Contains("transfer.seam_stride")));
  window.click("More controls");
  EXPECT_THAT(shown, Contains("transfer.search_step"));
  window.click("More controls");
  window.click("Open the gallery");
  window.draw_frames(6);
  window.click("gallery campfire-2d");
  EXPECT_EQ(window.session().preset(), load_preset("campfire-2d"));
  EXPECT_THAT(shown, testing::AllOf(Contains("guided.freedom"), Not(Contains("transfer.gamma"))));
}

TEST(WindowLayout, BordersAreDraggedAndAPaneIsEnlarged) {
  Driver window;
  const auto area = [&](const char* name) { return window.workspace().item_rects.at(name); };
  const Rect views = area("views");
  const float plot = area("plot").height();
  ImVec2 border = window.place("sidebar border");
  window.drag(border, {border.x + 80, border.y});
  border = window.place("plots border");
  window.drag(border, {border.x, border.y - 100});
  EXPECT_NEAR(area("views").min.x, views.min.x + 80, 3);
  EXPECT_NEAR(area("plot").height(), plot + 100, 3);

  window.click("enlarge 1");
  EXPECT_GT(area("source").width(), 2.5 * area("result").width());
  window.click("enlarge 1");
  Preset wide = window.session().preset();
  apply_setting(wide, "target.size=[64,12]");
  window.session().edit(wide);
  ASSERT_TRUE(window.settle());
  EXPECT_GT(area("result").min.y, area("target").max.y);
}

TEST(WindowLayout, APresentedTourBringsItsControlsAndAHighlightLeavesWithItsOwn) {
  Driver window;
  const std::set<std::string>& shown = window.workspace().shown_items;
  window.press("t");
  const Rect in_sidebar = window.workspace().item_rects.at("transfer.strength");
  window.click("Scene");
  const Image edge =
      window.display().screenshot({ivec3(in_sidebar.min.x + 20, in_sidebar.min.y - 2, 0),
                                   ivec3(in_sidebar.min.x + 21, in_sidebar.min.y - 1, 1)});
  EXPECT_LT(edge.rgba[0] - edge.rgba[2], 40);  // It is not amber.

  window.press("F11");
  for (const char* needed : {"transfer.strength", "plot", "result", "stages", "transfer.gamma"}) {
    EXPECT_THAT(shown, Contains(needed));
    if (needed != std::string("transfer.gamma")) window.press("Next");
  }
  EXPECT_THAT(shown, IsSupersetOf({"Pin", "plot"}));
  window.click("transfer.gamma", 0.99F);
  EXPECT_EQ(window.session().preset().options<TransferOptions>().gamma, 100);
}

TEST(Gallery, HasAThumbnailForEachOfItsPresetsAndTheMenuHasAllTheOthers) {
  const Image sheet = gallery_sheet();
  const int side = sheet.height / static_cast<int>(gallery_groups().size());
  std::vector<std::string> names;
  for (ivec3 corner(0); const PresetGroup& group : gallery_groups()) {
    for (const PresetEntry& preset : group.presets) {
      ASSERT_LE(corner.x + side, sheet.width);
      int bright = 0;
      for_each_cell({corner, corner + ivec3(side, side, 1)},
                    [&](ivec3 p) { bright += sheet.at(p.x, p.y)[0] > 100 ? 1 : 0; });
      EXPECT_THAT(bright, testing::AllOf(testing::Gt(100), testing::Lt(side * side)))
          << preset.name;
      names.push_back(preset.name);
      corner.x += side;
    }
    corner = {0, corner.y + side, 0};
  }
  for (const PresetGroup& group : groups_outside_gallery()) {
    for (const PresetEntry& preset : group.presets) names.push_back(preset.name);
  }
  EXPECT_THAT(names, testing::UnorderedElementsAreArray(shipped_presets()));
}

TEST(WindowWords, StandForKeysFlagsAndSubscripts) {
  EXPECT_EQ(
      in_window_words("lower target.size or upres, or use --overwrite; a/upres has 3 frames.", {}),
      "lower the target's size or “Up-res factor”, or use “Replace a bake that is there”; "
      "a/upres has 3 "
      "frames.");
  EXPECT_EQ(in_window_words("set files.density", {}), "set “Density grid”");
  EXPECT_EQ(in_window_words("a.json: transfer.beta must be a number", {}),
            "a.json: transfer.beta must be a number");
  EXPECT_EQ(typeset("U_t − U_sl"), "Uₜ − Uₛₗ");
  EXPECT_EQ(describe_velocity("velocity", std::array{1.0F, 0.5F, 2.0F}),
            "velocity  x 1  y 0.5  z 2");
}

}  // namespace
}  // namespace billow
