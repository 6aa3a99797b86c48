#include <gmock/gmock.h>

#include <cstdlib>
#include <set>

#include "app/display.hpp"
#include "gui/imgui_host.hpp"
#include "gui/widgets/imgui_versions.hpp"

namespace billow {
namespace {

TEST(WindowCanvas, MagnifiesAnUploadedPictureWithoutBlur) {
  const VirtualDisplay display(1280, 720);
  setenv("DISPLAY", display.name().c_str(), 1);
  const Window window("Billow", {1000, 600});
  ImGuiHost host(window);
  Image two_pixels(2, 1);
  two_pixels.rgba = {0, 0, 0, 255, 255, 255, 255, 255};
  Canvas canvas;
  canvas.upload(two_pixels);
  for (int frame = 0; frame < 2; ++frame) {
    host.begin_frame(1);
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize({400, 400});
    ImGui::Begin("picture");
    draw_canvas(canvas, {100, 100}, {300, 200});
    ImGui::End();
    ImGuiHost::end_frame();
  }
  const Image drawn = window.read_pixels();
  std::set<int> greys;
  for (int x = 100; x < 300; ++x) greys.insert(*drawn.at(x, 150));
  EXPECT_THAT(greys, testing::ElementsAre(0, 255));
}

}  // namespace
}  // namespace billow
