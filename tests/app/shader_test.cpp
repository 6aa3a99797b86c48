#include "app/display.hpp"
#include "core/srgb.hpp"
#include "gl/volume_renderer.hpp"
#include "gl/window.hpp"
#include "render/ray_march.hpp"
#include "render/tone.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

class Shader : public testing::Test {
 protected:
  Shader() {
    setenv("DISPLAY", display_.name().c_str(), 1);
    unsetenv("WAYLAND_DISPLAY");
    window_.emplace("Billow", glm::ivec2(64), Visibility::hidden);
  }

  static Image draw(const Volume& volume, const VolumeRenderer::Picture& picture) {
    VolumeTextures textures;
    textures.upload(volume);
    Canvas canvas;
    VolumeRenderer().draw(volume, textures, picture, 0, picture.size.y, canvas);
    return canvas.read();
  }

  /// Draws the preset's tenth frame both ways, from two cameras and with both filters.
  static void expect_agreement(const Preset& preset) {
    SmokePipeline pipeline(preset);
    for (int frame = 0; frame < 10; ++frame) pipeline.advance();
    const Method& method = pipeline.method();
    const Volume volume =
        light_smoke({method.density(), method.channels(), method.solids()}, preset.render);

    for (const auto& [camera, filter] :
         {std::pair{Camera{}, Filter::linear}, {Camera{-130, 55, 1.5F}, Filter::quadratic}}) {
      const glm::ivec2 size(150, 121);
      const Rays rays = camera_rays(preset.fine_grid(), camera, 150.0F / 121);
      const Image expected = tone_mapped(ray_march(volume, rays, size, filter),
                                         preset.render.background, Alpha::opaque);
      const Image drawn = draw(volume, {rays, size, filter, preset.render.background});
      int different = 0;
      int bright = 0;
      for (std::size_t i = 0; i < drawn.rgba.size(); ++i) {
        different += std::abs(drawn.rgba[i] - expected.rgba[i]) > 1 ? 1 : 0;
        bright += i % 4 == 0 && drawn.rgba[i] > 100 ? 1 : 0;
      }
      EXPECT_LE(different, 9);  // A ray that grazes an edge may fall either way.
      EXPECT_GT(bright, 500);
    }
  }

  VirtualDisplay display_{640, 480};
  std::optional<Window> window_;
};

TEST_F(Shader, AgreesWithTheRayMarcherOnTheProcessor) {
  for (const int dim : {2, 3}) {
    SCOPED_TRACE(dim);
    Preset preset = small_preset(dim);
    Scene& scene = preset.target.scene;
    scene.obstacles.push_back(
        {.kind = ShapeKind::box, .position = {0.8F, 0.7F, 0.3F}, .size = {0.2F, 0.1F, 0.3F}});
    scene.obstacles.push_back(
        {.kind = ShapeKind::cylinder, .position = {0.3F, 0.8F, 0.5F}, .length = 2});
    expect_agreement(preset);
    scene.obstacles.clear();
    expect_agreement(preset);
  }
}

TEST_F(Shader, ShowsAFlatGridThatIsTooWideForA3DTexture) {
  const Grid grid(2, {Grid::longest_side, 1024, 1});
  const Field density = field_of(grid, [](vec3 p) { return p.x > 1500 ? 1.0F : 0.0F; });
  const Volume volume = light_smoke({density}, {});
  ASSERT_GT(volume.voxels.grid.size().x, 2048);  // That is the limit of many drivers.
  const Rays rays = camera_rays(grid, {}, 4);
  const glm::ivec2 size(64, 16);
  const Image expected =
      tone_mapped(ray_march(volume, rays, size, Filter::linear), vec3(0), Alpha::opaque);
  EXPECT_GT(expected.at(40, 8)[0], 20);
  EXPECT_NEAR(draw(volume, {rays, size}).at(40, 8)[0], expected.at(40, 8)[0], 1);
}

TEST_F(Shader, AgreesWithTheRayMarcherOnFireColourAndGround) {
  for (const int dim : {2, 3}) {
    SCOPED_TRACE(dim);
    Preset preset = small_preset(dim);
    Emitter& emitter = preset.target.scene.emitters[0];
    emitter.colour = {0.9F, 0.5F, 0.7F};
    emitter.fuel = 0.5F;
    emitter.temperature = 1.5F;
    preset.render.ground = true;
    preset.render.exposure = 0.5F;
    expect_agreement(preset);
  }
}

TEST_F(Shader, AgreesWithTheRayMarcherOnOutlinesInALowLight) {
  for (const int dim : {2, 3}) {
    SCOPED_TRACE(dim);
    Preset preset = small_preset(dim);
    preset.target.scene.obstacles.push_back(
        {.kind = ShapeKind::box, .position = {0.7F, 0.3F, 0.5F}, .rotation = {0, 0, 30}});
    preset.target.scene.obstacles.push_back({.kind = ShapeKind::picture,
                                             .position = {0.5F, 0.8F, 0.5F},
                                             .radius = 0.3F,
                                             .path = "builtin:logo"});
    preset.render.light_elevation = 10;
    expect_agreement(preset);
  }
}

TEST_F(Shader, MatchesTheClosedFormsForAUniformSlab) {
  const RenderOptions render{.opacity = 3,
                             .shadow = 0,
                             .lit = vec3(0.5F),
                             .shaded = vec3(0),
                             .scattering = 0,
                             .anisotropy = 0,
                             .fire = 0.5F};
  const Grid grid(3, {90, 40, 13});
  const VolumeRenderer::Picture picture{camera_rays(grid, {60, 0}, 1), {33, 33}};
  for (const float density : {0.1F, 0.7F, 2.0F}) {
    const Field smoke = field_of(grid, [&](vec3) { return density; });
    const float alpha = 1 - std::exp(-3 * density * 2 * 13 / 40);
    EXPECT_NEAR(draw(light_smoke({smoke}, render), picture).at(16, 16)[0],
                255 * to_srgb(alpha * from_srgb(0.5F)), 0.6);

    RenderOptions unlit = render;
    unlit.lit = vec3(0);
    std::vector<Channel> fire =
        make_channels(std::array<std::string, 2>{"flame", "temperature"}, grid);
    fire[0].values.fill(1);
    fire[1].values.fill(2);
    EXPECT_NEAR(draw(light_smoke({smoke, fire}, unlit), picture).at(16, 16)[0],
                255 * to_srgb(0.5F / (3 * density) * alpha), 0.6);
  }
}

}  // namespace
}  // namespace billow
