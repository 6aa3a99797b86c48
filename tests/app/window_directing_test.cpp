#include <gmock/gmock.h>

#include "driver.hpp"
#include "live/frame_fields.hpp"
#include "parameters/values.hpp"
#include "preset/parameters.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

std::string json_of(const std::string& key, Preset preset) {
  return value_of(*find_parameter(parameters_of(preset), key)).dump();
}

TEST(Window, SetsKeysWithADiamondAndKeepsTheFramesBeforeThem) {
  Driver window;
  Session& session = window.session();
  window.press("space");
  session.playhead.stop_at(3);
  ASSERT_TRUE(window.settle());
  window.click("transfer.gamma key");
  session.playhead.stop_at(6);
  ASSERT_TRUE(window.settle());
  const std::vector<Timeline::Slot> before = session.run().overview().slots;
  window.click("transfer.gamma box");
  window.enter("10");
  EXPECT_EQ(json_of("transfer.gamma", session.preset()), R"({"keys":[[3,2.5],[6,10]]})");
  ASSERT_TRUE(window.settle());
  const std::vector<Timeline::Slot>& after = session.run().overview().slots;
  EXPECT_EQ(after[3].frame, before[3].frame);
  EXPECT_NE(after[4].frame, before[4].frame);
  EXPECT_EQ(to_array(result_density(*after[6].frame)),
            last_array(changed(session.preset(), {"frames=6"})));

  window.click("key at 3");
  EXPECT_EQ(session.playhead.frame(), 3);
  window.click("transfer.gamma key");
  EXPECT_EQ(json_of("transfer.gamma", session.preset()), R"({"keys":[[6,10]]})");
  window.press("ctrl+z");
  window.move(window.place("transfer.gamma key"));
  window.send({"click", "3"});
  window.click("smooth");
  EXPECT_EQ(json_of("transfer.gamma", session.preset()),
            R"({"keys":[[3,2.5],[6,10]],"interpolation":"smooth"})");
}

TEST(Window, KeysAnOrbitingCameraAndStirsIn3D) {
  Driver window;
  Session& session = window.session();
  window.press("space");
  ASSERT_TRUE(session.edit(changed(
      small_preset(3), {"method=none", "frames=60", R"(camera.yaw={"keys":[[1,0],[5,90]]})"})));
  session.playhead.stop_at(3);
  ASSERT_TRUE(window.settle());
  EXPECT_EQ(window.workspace().viewpoint().camera.yaw, 45);
  window.drag(window.place("result", 0.5F), window.place("result", 0.4F));
  EXPECT_GT(session.camera().yaw, 46);
  EXPECT_EQ(at_frame(session.preset().camera, 5).yaw, 90);
  window.press("ctrl+z");
  EXPECT_EQ(session.camera().yaw, 45);

  session.playhead.stop_at(5);
  window.click("view Stir");
  // A quick swipe counts, whether or not another frame is shown during it.
  window.drag(window.place("target", 0.3F), window.place("target", 0.7F), 1);
  const std::vector<Stroke>& strokes = session.preset().target.scene.strokes;
  ASSERT_FALSE(strokes.empty());
  // From this side, the right of the screen is toward the least z.
  EXPECT_LT(strokes.back().velocity.z, 0);
  EXPECT_EQ(strokes.back().velocity.x, 0);
}

}  // namespace
}  // namespace billow
