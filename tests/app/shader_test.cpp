#include "app/display.hpp"
#include "gl/volume_renderer.hpp"
#include "gl/window.hpp"
#include "pipeline/pipeline.hpp"
#include "render/ray_march.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

class Shader : public testing::Test {
 protected:
  Shader() {
    setenv("DISPLAY", display_.name().c_str(), 1);
    unsetenv("WAYLAND_DISPLAY");
    window_.emplace("Billow", glm::ivec2(64), Visibility::hidden);
  }

  static Image draw(const Volume& volume, const RenderOptions& render, const Rays& rays,
                    glm::ivec2 size) {
    VolumeTextures textures;
    textures.upload(volume);
    Canvas canvas;
    VolumeRenderer().draw(volume, textures, render, rays, size, 0, size.y, canvas);
    return canvas.read();
  }

  VirtualDisplay display_{640, 480};
  std::optional<Window> window_;
};

TEST_F(Shader, AgreesWithTheRayMarcherOnTheProcessor) {
  for (const auto& [dim, with_solids] : {std::pair{2, true}, {2, false}, {3, true}, {3, false}}) {
    Preset preset = small_preset(dim);
    preset.target.scene.obstacles.push_back(
        {.shape = Shape::box, .position = {0.8F, 0.7F, 0.3F}, .size = {0.2F, 0.1F, 0.3F}});
    preset.target.scene.obstacles.push_back(
        {.shape = Shape::cylinder, .position = {0.3F, 0.8F, 0.5F}, .length = 2});
    if (!with_solids) preset.target.scene.obstacles.clear();
    Pipeline pipeline(preset);
    for (int frame = 0; frame < 10; ++frame) pipeline.advance();
    const Volume volume = light_smoke(to_array(pipeline.method().density()),
                                      pipeline.method().solids(), preset.render);

    for (const Camera& camera : {Camera{}, Camera{-130, 55, 1.5F}}) {
      const glm::ivec2 size(150, 121);
      const Rays rays = camera_rays(preset.fine_grid(), camera, 150.0F / 121);
      const Image expected = ray_march(volume, preset.render, rays, size, Alpha::opaque);
      const Image drawn = draw(volume, preset.render, rays, size);
      int different = 0;
      int bright = 0;
      for (std::size_t i = 0; i < drawn.rgba.size(); ++i) {
        different += std::abs(drawn.rgba[i] - expected.rgba[i]) > 1 ? 1 : 0;
        bright += i % 4 == 2 && drawn.rgba[i] > 100 ? 1 : 0;
      }
      EXPECT_LE(different, 9) << dim << "D";  // A ray that grazes an edge may fall either way.
      EXPECT_GT(bright, 500);
    }
  }
}

TEST_F(Shader, MatchesBeerLambertThroughAUniformSlab) {
  const RenderOptions render{.opacity = 3, .shadow = 0, .lit = vec3(1), .background = vec3(0)};
  const Grid grid(3, {90, 40, 13});
  for (const float density : {0.1F, 0.7F, 2.0F}) {
    const Volume volume =
        light_smoke(to_array(field_of(grid, [&](vec3) { return density; })), {}, render);
    const Image image = draw(volume, render, camera_rays(grid, {60, 0}, 1), {33, 33});
    EXPECT_NEAR(image.at(16, 16)[0], 255 * (1 - std::exp(-3.0 * density * 2 * 13 / 40)), 0.6);
  }
}

}  // namespace
}  // namespace billow
