#include <ImfChannelList.h>
#include <ImfRgbaFile.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "core/platform.hpp"
#include "formats/pictures/png.hpp"
#include "formats/pictures/video.hpp"
#include "pipeline/smoke/framing.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(PictureExport);

void bake_as(const Preset& preset, const std::filesystem::path& folder,
             const std::vector<std::string>& formats) {
  bake(preset, {.folder = folder, .exports = {.formats = formats}});
}

TEST_P(PictureExport, OpenExrHoldsLinearPremultipliedHalvesBeyondWhite) {
  const TemporaryFolder folder;
  Preset preset = small_preset(dim());
  preset.frames = 3;
  preset.target.scene.emitters[0].fuel = 1;
  preset.target.scene.emitters[0].temperature = 4;
  bake_as(preset, folder / "out", {"exr"});
  SmokePipeline pipeline(preset);
  for (int frame = 0; frame < 3; ++frame) pipeline.advance();
  const LinearImage expected = pipeline.picture().linear();

  Imf::RgbaInputFile file((folder / "out/exr/frame_0003.exr").c_str());
  EXPECT_EQ(file.header().channels()["A"].type, Imf::HALF);
  ASSERT_EQ(file.dataWindow().max, Imath::V2i(expected.width - 1, expected.height - 1));
  std::vector<Imf::Rgba> pixels(expected.pixels.size());
  file.setFrameBuffer(pixels.data(), 1, expected.width);
  file.readPixels(0, expected.height - 1);
  float brightest = 0;
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    const glm::vec4 read(float{pixels[i].r}, float{pixels[i].g}, float{pixels[i].b},
                         float{pixels[i].a});
    ASSERT_LE(glm::distance(read, expected.pixels[i]), 1e-3F * glm::length(read) + 1e-6F);
    brightest = std::max(brightest, read.r);
  }
  EXPECT_GT(brightest, 2);
  EXPECT_EQ(expected.at(0, 0), glm::vec4(0));
}

TEST_P(PictureExport, AFlipbookHasEachFrameWhereItsLayoutSays) {
  const TemporaryFolder folder;
  Preset preset = small_preset(dim());
  preset.frames = 5;
  preset.movie.columns = 3;
  preset.movie.fps = 30;
  bake_as(preset, folder / "sheet", {"flipbook"});
  EXPECT_THAT(names_in(folder / "sheet"), testing::Not(testing::Contains(".flipbook")));
  preset.picture.alpha = true;
  bake_as(preset, folder / "frames", {"png"});

  const auto layout = nlohmann::json::parse(contents_of(folder / "sheet/flipbook.json"));
  const Image sheet = read_png(folder / "sheet/flipbook.png");
  const Image fifth = read_png(folder / "frames/png/frame_0005.png");
  for (const auto& [key, value] : {std::pair{"columns", 3},
                                   {"rows", 2},
                                   {"frames", 5},
                                   {"fps", 30},
                                   {"first_frame", 1},
                                   {"frame_width", fifth.width},
                                   {"frame_height", fifth.height}})
    EXPECT_EQ(layout[key], value) << key;
  ASSERT_EQ(sheet.width, 3 * fifth.width);
  for (int y = 0; y < fifth.height; ++y)
    ASSERT_TRUE(std::equal(fifth.at(0, y), fifth.at(fifth.width, y),
                           sheet.at(fifth.width, fifth.height + y)));
  EXPECT_EQ(sheet.at(sheet.width - 1, sheet.height - 1)[3], 0);

  preset.movie.sheet_size = 64;
  bake_as(preset, folder / "small", {"flipbook"});
  const Image small = read_png(folder / "small/flipbook.png");
  EXPECT_THAT(std::max(small.width, small.height),
              testing::AllOf(testing::Le(64), testing::Ge(62)));
}

TEST(Video, KeepsOrangeInBt709AndHasNoBlackLineAtAnOddSize) {
  const TemporaryFolder folder;
  constexpr std::array<std::uint8_t, 4> orange{250, 120, 20, 255};
  Image picture(33, 21);
  for (std::size_t i = 0; i < picture.rgba.size(); ++i) picture.rgba[i] = orange[i % 4];
  const PictureSequence pictures{folder / "", {1, 2}, {.fps = 50}};
  for (int index = 0; index < 2; ++index) write_png(pictures.file(index), picture, Alpha::opaque);
  write_video(folder / "video.mp4", pictures);

  run_program(
      find_program("ffmpeg").value(),
      {"-loglevel", "error", "-i", "video.mp4", "-frames:v", "1", "-vf",
       "scale=in_color_matrix=bt709,format=rgb24", "back.png", "-f", "yuv4mpegpipe", "video.y4m"},
      folder / "");
  const Image back = read_png(folder / "back.png");
  ASSERT_EQ(std::pair(back.width, back.height), std::pair(34, 22));
  for (std::size_t i = 0; i < back.rgba.size(); ++i) ASSERT_NEAR(back.rgba[i], orange[i % 4], 4);
  EXPECT_THAT(contents_of(folder / "video.y4m").substr(0, 60), testing::HasSubstr(" F50:1 "));
  // The colour box gives the primaries, the transfer and the matrix, and 1 stands for BT.709.
  EXPECT_NE(contents_of(folder / "video.mp4").find(std::string("colrnclx\0\1\0\1\0\1", 14)),
            std::string::npos);
}

TEST(Framing, OfALengthenedBakeIsThatOfAWholeOneInEveryPicture) {
  const TemporaryFolder folder;
  Preset preset = small_preset(3);
  bake_as(preset, folder / "whole", {"png"});
  Preset shorter = preset;
  shorter.frames = 2;
  bake_as(shorter, folder / "parts", {"png"});
  EXPECT_NE(open_shot(shorter)->framing(), open_shot(preset)->framing());
  bake(preset, {.folder = folder / "parts", .resume = true});
  EXPECT_EQ(contents_of(folder / "parts/png/frame_0001.png"),
            contents_of(folder / "whole/png/frame_0001.png"));
}

TEST(Framing, HoldsTheSmokeOfTheWholeRunAndLittleElse) {
  Preset preset;
  preset.method = "none";
  preset.upres = 2;
  preset.frames = 12;
  preset.picture = {.height = 100, .alpha = true};
  preset.target.grid = preset.source.grid = Grid(3, ivec3(32));
  preset.target.scene.emitters = {{.shape = Emitter::ball({0.25F, 0.2F, 0.7F}), .speed = 0.5F}};
  const auto rows_with_smoke = [&] {
    SmokePipeline pipeline(preset);
    for (int frame = 0; frame < preset.frames; ++frame) pipeline.advance();
    const Image image = shown_picture(pipeline);
    int rows = 0;
    for (int y = 0; y < image.height; ++y) {
      int alpha = 0;
      for (int x = 0; x < image.width; ++x) alpha = std::max<int>(alpha, image.at(x, y)[3]);
      rows += alpha > 50 ? 1 : 0;
    }
    return rows;
  };
  EXPECT_THAT(rows_with_smoke(), testing::AllOf(testing::Gt(60), testing::Lt(97)));
  preset.camera.fit = Fit::domain;
  EXPECT_LT(rows_with_smoke(), 40);
}

TEST(Framing, CropsNoCornerOfWideFogFromAnySide) {
  const Field fog = field_of(Grid(3, {40, 12, 40}), [](vec3 p) { return p.y < 4 ? 1.0F : 0.0F; });
  const Framing framing = frame_the_smoke(fog, {});
  Dice dice(1);
  for (int trial = 0; trial < 20; ++trial) {
    const Camera camera{.yaw = static_cast<float>(dice.whole(-180, 180)),
                        .pitch = static_cast<float>(dice.whole(-90, 90))};
    const Rays rays = camera_rays(fog.grid(), camera, natural_aspect(fog.grid()), framing);
    for_each_cell({ivec3(0), ivec3(2)}, [&](ivec3 corner) {
      const vec3 way = vec3(corner * ivec3(40, 4, 40)) - rays.eye;
      for (const vec3 side : {rays.right, rays.up})
        EXPECT_LE(std::abs(glm::dot(way, side)),
                  1.001F * glm::dot(side, side) * glm::dot(way, rays.forward));
    });
  }
}

TEST(Framing, OfAShortenedRunCanBeThatOfTheWholeOne) {
  const auto framing_with = [](const std::vector<std::string>& settings) {
    return open_shot(load_preset("plume-3d", settings))->framing();
  };
  EXPECT_NE(framing_with({"frames=10"}), framing_with({}));
  EXPECT_EQ(framing_with({"frames=10", "camera.frames=100"}), framing_with({}));
}

}  // namespace
}  // namespace billow
