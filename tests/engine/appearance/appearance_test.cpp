#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>

#include "appearance/optical_flow.hpp"
#include "engine/appearance/looks.hpp"
#include "formats/bytes.hpp"
#include "formats/files.hpp"
#include "formats/pictures/picture_file.hpp"
#include "formats/pictures/png.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/look_metrics.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#include <stb_image_write.h>

namespace billow {
namespace {

using testing::HasSubstr;

TEST(PatchDifference, IsThePlainSumOnEveryInstructionSet) {
  Dice dice(1);
  std::vector<std::uint8_t> bytes(std::size_t{8} * 20 * 20);
  for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(dice.whole(0, 255));
  const auto at = [&](Index x, Index y, Index width) { return &bytes[8 * (x + y * width)]; };
  on_each_instruction_set([&] {
    for (const int side : {3, 5, 7, 9}) {
      int sum = 0;
      for_each_cell({{-side / 2, -side / 2, 0}, {side / 2 + 1, side / 2 + 1, 8}}, [&](ivec3 p) {
        const int difference = at(5 + p.x, 6 + p.y, 20)[p.z] - at(7 + p.x, 12 + p.y, 13)[p.z];
        sum += difference * difference;
      });
      EXPECT_EQ(patch_difference(side)(at(5, 6, 20), 20, at(7, 12, 13), 13), sum);
    }
  });
}

TEST_F(Looks, WithinASegmentUsesDifferByOneAtMost) {
  Dice dice(2);
  for (int trial = 0; trial < 6; ++trial) {
    options_.rotate = trial == 1;
    options_.orient = trial == 2;
    options_.files.parameter_map = trial == 3 ? LookFiles::brightness : "";
    options_.patch = trial == 4 ? 3 : 5;
    Appearance appearance =
        make(trial == 5 ? glm::ivec2(110, 100) : glm::ivec2(dice.cell({ivec3(20), ivec3(70)})));
    const Guide guide =
        still_guide(appearance.grid(), [](ivec3 p) { return static_cast<float>(p.x); });
    int segments = 0;
    const auto check = [&](const SearchLevel& search, const Assignment& assignment) {
      for (const SearchLevel::Segment& segment : search.segments) {
        std::map<int, std::size_t> uses;
        for (const int patch : segment.patches) uses[patch] = 0;
        for (const int pixel : segment.pixels) ++uses.at(assignment[pixel]);
        const std::size_t quota = segment.pixels.size() / segment.patches.size();
        for (const auto& [patch, count] : uses)
          ASSERT_TRUE(count == quota || count == quota + 1) << trial;
        ++segments;
      }
    };
    appearance.next(appearance.next(StyledFrame(appearance.grid()), guide, 1, check), guide, 2,
                    check);
    EXPECT_GE(segments, 4);
  }
}

TEST_F(LongLooks, UniformityKeepsTheTextureAndCoherenceKeepsItSteady) {
  options_.rotate = false;
  const auto judge = [&](int frames) {
    Appearance appearance = make({64, 64});
    return measure_in_vortex(appearance, frames, 0.47F);
  };
  const LookMetrics full = judge(150);
  EXPECT_GT(full.gradient_kept, 0.85);
  options_.uniform = false;
  EXPECT_LT(judge(150).gradient_kept, 0.5);
  options_.uniform = true;
  options_.coherence = 0;
  EXPECT_LT(full.warp_error, judge(20).warp_error / 2);
}

TEST_F(Looks, AHighParameterTakesTheLaterExemplarAndFades) {
  write_rgba(folder_ / "a.png", mottled_disc({0, 0, 1}));
  write_rgba(folder_ / "b.png", mottled_disc({1, 0, 0}));
  options_.files.others = {{folder_ / "b.png"}};
  options_.feature_scale = 1;
  options_.feature_life = 0.25F;
  Appearance appearance = make({60, 40});
  StyledFrame styled = appearance.next(
      StyledFrame(appearance.grid()),
      still_guide(appearance.grid(), [](ivec3 p) { return p.x < 30 ? 0.0F : 2; }), 1);
  for (int y = 8; y < 32; ++y) {
    ASSERT_GT(styled.colours[2][ivec3(20, y, 0)], styled.colours[0][ivec3(20, y, 0)] + 0.1);
    ASSERT_GT(styled.colours[0][ivec3(40, y, 0)], styled.colours[2][ivec3(40, y, 0)] + 0.1);
  }
  const float risen = styled.parameter[{45, 20, 0}];
  for (int frame = 2; frame <= 7; ++frame)
    styled =
        appearance.next(styled, still_guide(appearance.grid(), [](ivec3) { return 0.0F; }), frame);
  EXPECT_NEAR(styled.parameter[ivec3(45, 20, 0)], risen / std::numbers::e, 1e-4);
  EXPECT_LT(styled.colours[0][ivec3(45, 20, 0)], 1e-3);
}

TEST_F(Looks, NewFluidHasNoPastToKeep) {
  Appearance appearance = make({60, 40});
  Guide guide = still_guide(appearance.grid(), [](ivec3) { return 0.0F; });
  StyledFrame last(appearance.grid());
  last.alpha = plane_of(appearance.grid(), [](ivec3 p) { return p.x < 30 ? 1.0F : 0; });
  const StyledFrame styled =
      appearance.next(last, guide, 2, [&](const SearchLevel& search, const Assignment&) {
        EXPECT_EQ(search.coherence[search.target.pixel_at({20, 20})], options_.coherence);
        EXPECT_EQ(search.coherence[search.target.pixel_at({40, 20})], 0);
      });
  EXPECT_GT(styled.colours[3][ivec3(45, 20, 0)], 0.95);
  EXPECT_LT(styled.colours[3][ivec3(0, 0, 0)], 0.05);
}

Guide linear_flow(const glm::mat2& jacobian) {
  const Grid grid = picture_grid({64, 64});
  const auto from_middle = [](ivec3 p) { return glm::vec2(position_of(p)) - 32.0F; };
  return {plane_of(
              grid,
              [&](ivec3 p) { return std::clamp(20.5F - glm::length(from_middle(p)), 0.0F, 1.0F); }),
          Field(grid), planes_of<2>([&](int axis) {
            return plane_of(grid, [&](ivec3 p) { return (jacobian * from_middle(p))[axis]; });
          })};
}

TEST(FlowFeatures, AreExactForALinearFlowAndADisc) {
  const Guide guide = linear_flow(glm::mat2(5, 6, 2, -1) / 240.0F);
  const auto at_the_middle = [&](Feature feature) {
    return feature_of(feature, guide, VelocityGradient(guide))[{30, 33, 0}];
  };
  EXPECT_NEAR(at_the_middle(Feature::divergence), 0.4, 1e-4);
  EXPECT_NEAR(at_the_middle(Feature::vorticity), 0.4, 1e-4);
  EXPECT_NEAR(at_the_middle(Feature::stretch), 0.7, 1e-4);
  EXPECT_NEAR(at_the_middle(Feature::squeeze), 0.3, 1e-4);
  EXPECT_EQ(at_the_middle(Feature::curvature), 0);
  double on_the_rim = 0;
  const Field curvature = feature_of(Feature::curvature, guide, VelocityGradient(guide));
  for (int i = 0; i < 40; ++i)
    on_the_rim += curvature[{32 + 20 * std::cos(i), 32 + 20 * std::sin(i), 0}] / 40;
  EXPECT_NEAR(on_the_rim, 64.0 / 20, 0.4);
}

TEST(FlowFeatures, DirectionsTurnWithTheFlowAndSettleAlongItsStretch) {
  const auto after = [](const glm::mat2& jacobian, int frames) {
    const Guide guide = linear_flow(jacobian);
    StyledFrame styled(guide.alpha.grid());
    for (int frame = 0; frame < frames; ++frame)
      styled.directions = advect_directions(styled.directions, guide, VelocityGradient(guide));
    return glm::vec2(styled.directions[0][{32, 32, 0}], styled.directions[1][{32, 32, 0}]);
  };
  EXPECT_LT(glm::distance(after({0, 0.05F, -0.05F, 0}, 10), {-std::sin(0.5F), std::cos(0.5F)}),
            0.01);
  EXPECT_LT(glm::distance(after({0, 0.05F, 0.05F, 0}, 30), glm::vec2(std::sqrt(0.5F))), 0.03);
}

TEST_F(Looks, OrientedPatchesShowTheExemplarTurned) {
  write_rgba(folder_ / "a.png", to_image(planes_of<4>([](int c) {
               return plane_of(picture_grid({44, 44}), [&](ivec3 p) {
                 return c == 3 ? 0.99F : 0.5F + 0.45F * std::sin(static_cast<float>(p.x));
               });
             })));
  options_.orient = true;
  Appearance appearance = make({50, 50});
  StyledFrame last(appearance.grid());
  last.directions[0].fill(0.7071F);
  last.directions[1].fill(0.7071F);
  const StyledFrame styled =
      appearance.next(last, still_guide(appearance.grid(), [](ivec3) { return 0.0F; }), 1);
  glm::vec2 along_and_across(0);
  for_each_cell({{12, 12, 0}, {38, 38, 1}}, [&](ivec3 p) {
    const glm::vec2 slope = gradient_at(styled.colours[0], p);
    along_and_across += glm::abs(glm::vec2(slope.x + slope.y, slope.x - slope.y));
  });
  EXPECT_LT(along_and_across.x, along_and_across.y / 3);
}

TEST_F(Looks, AVideosOwnMotionIsFoundAndRemoved) {
  const auto light = [](float shift) {
    return brightness_of(to_colours(mottled_disc(vec3(1), shift, 64)));
  };
  const Motion motion = smooth_optical_flow(light(0), light(2.5F), 4);
  EXPECT_NEAR(motion[0][ivec3(36, 30, 0)], 2.5, 0.2);
  EXPECT_NEAR(motion[1][ivec3(36, 30, 0)], 0, 0.2);

  write_rgba(folder_ / "a.png",
             side_by_side(std::array{mottled_disc(vec3(1), -2), mottled_disc(vec3(1), 0),
                                     mottled_disc(vec3(1), 2)}));
  options_.files.columns = 3;
  const LookFiles files(options_.files);

  const auto change = [&](bool remove_motion) {
    options_.remove_motion = remove_motion;
    const SearchImage image = make_atlases(files, options_, 64, 64)[0].image;
    double sum = 0;
    for (int pixel = 0; pixel < image.pixels(); ++pixel)
      sum += std::abs(image.now[pixel][0] - image.before[pixel][0]);
    return sum;
  };
  EXPECT_LT(change(/*remove_motion=*/true), change(/*remove_motion=*/false) / 3);
}

TEST(MotionBlur, SpreadsAPointAlongTheMotionOnly) {
  const Grid grid = picture_grid({21, 9});
  const Colours point = planes_of<4>(
      [&](int) { return plane_of(grid, [](ivec3 p) { return p == ivec3(10, 4, 0) ? 1.0F : 0; }); });
  const Field alpha = std::move(
      motion_blurred(point, {plane_of(grid, [](ivec3) { return 6.0F; }), Field(grid)}, 1)[3]);
  EXPECT_NEAR(total(alpha), 1, 1e-5);
  EXPECT_NEAR(alpha[ivec3(13, 4, 0)] / alpha[ivec3(10, 4, 0)], std::exp(-2), 1e-4);
  EXPECT_EQ(alpha[ivec3(14, 4, 0)] + alpha[ivec3(10, 5, 0)], 0);
}

TEST_F(Looks, ExemplarsAsPeopleHaveThem) {
  const auto open = [&](const std::string& name) {
    return LookFiles({.exemplar = folder_ / name});
  };
  for (const float background : {0.0F, 1.0F}) {
    const Image flat = over_colour(mottled_disc({1, 0.5F, 0.2F}), vec3(background), {60, 60});
    stbi_write_jpg((folder_ / "photo.JPG").c_str(), 60, 60, 4, flat.rgba.data(), 95);
    const LookFiles photo = open("photo.JPG");
    EXPECT_THAT(photo.notes().at(0),
                HasSubstr(background == 0 ? "black is transparent" : "white is transparent"));
    EXPECT_NEAR(photo.exemplars()[0].extent(), open("a.png").exemplars()[0].extent(), 3);
  }
  EXPECT_THAT(open("a.png").notes(), testing::IsEmpty());

  const auto cause = [&](const std::string& name) {
    return refusal([&] {
      SmokePipeline(load_preset("plume-2d", {"look.exemplar=" + (folder_ / name).string()}));
    });
  };
  write_rgba(folder_ / "clear.png", Image(30, 30));
  EXPECT_THAT(cause("clear.png"), HasSubstr("clear.png: it is empty"));
  write_rgba(folder_ / "tiny.png", mottled_disc(vec3(1), 0, 4));
  EXPECT_THAT(cause("tiny.png"), HasSubstr("smaller than a patch of 5"));
  patch_file(folder_ / "clear.png", std::string("IHDR\0\0\0\x1e\0\0\0", 11),
             std::string("IHDR\0\0\x30\x1e\0\0\x30", 11));
  EXPECT_THAT(cause("clear.png"), HasSubstr("12318×12318 pixels; the limits"));
  std::filesystem::resize_file(folder_ / "a.png", 200);
  EXPECT_THAT(cause("a.png"), HasSubstr("a.png: it is truncated"));
  EXPECT_THAT(cause("gone.png"), HasSubstr("gone.png: there is no such file"));
  EXPECT_THAT(
      refusal([] { SmokePipeline(load_preset("plume-3d", {"look.exemplar=builtin:fire"})); }),
      HasSubstr("2D"));
}

TEST_F(Looks, APlainBackgroundOfAnyColourGoesAndBlankCellsAreLeftOut) {
  const float extent = LookFiles(options_.files).exemplars()[0].extent();
  for (const vec3 background : {vec3(0.1F), vec3(0.2F, 0.4F, 1)}) {
    Image flat = over_colour(mottled_disc({1, 0.5F, 0.2F}), background, {60, 60});
    flat.at(3, 3)[3] = 252;
    write_rgba(folder_ / "flat.png", flat);
    const LookFiles files({.exemplar = folder_ / "flat.png"});
    EXPECT_THAT(files.notes().at(0), HasSubstr(background.z == 1 ? "#3366ff" : "black"));
    EXPECT_NEAR(files.exemplars()[0].extent(), extent, 3);
  }
  Image flipbook(80, 40);
  const Image disc = mottled_disc(vec3(1));
  for (int y = 0; y < 40; ++y) std::copy_n(disc.at(0, y), 160, flipbook.at(0, y));
  write_rgba(folder_ / "sheet.png", flipbook);
  const LookFiles files({.exemplar = folder_ / "sheet.png", .columns = 2});
  EXPECT_FALSE(files.exemplars()[0].is_video());
  EXPECT_THAT(files.notes().at(0), HasSubstr("1 of its frames is blank"));
  EXPECT_THAT(refusal([] { SmokePipeline(load_preset("plume-2d", {"look.alpha=masks"})); }),
              HasSubstr("need a look.exemplar"));
}

TEST_F(Looks, APhotoIsTurnedAsItsCameraSays) {
  Image stored(32, 16);
  for (int y = 0; y < 8; ++y) std::fill_n(stored.at(0, y), 8 * 4, 255);
  stbi_write_jpg((folder_ / "plain.jpg").c_str(), 32, 16, 4, stored.rgba.data(), 95);
  // Where Exif's eight orientations put the first stored pixel: right, and down.
  const std::array<glm::ivec2, 8> corners{
      {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  for (int orientation = 1; orientation <= 8; ++orientation) {
    std::string exif(
        "\xFF\xE1\0\x1E"
        "Exif\0\0II*\0\x08\0\0\0\1\0\x12\1\3\0\1\0\0\0",
        28);
    append_number(exif, orientation);
    write_file(folder_ / "turned.jpg", contents_of(folder_ / "plain.jpg").insert(2, exif));
    const Image image = read_picture(folder_ / "turned.jpg");
    EXPECT_EQ(image.width, orientation > 4 ? 16 : 32);
    const glm::ivec2 corner = corners[orientation - 1];
    EXPECT_GT(image.at(corner.x * (image.width - 1), corner.y * (image.height - 1))[0], 200)
        << orientation;
  }
}

TEST_F(Looks, NoSpeckIsLeftOutsideTheFluid) {
  Appearance appearance = make({60, 40});
  appearance.next(StyledFrame(appearance.grid()),
                  still_guide(appearance.grid(), [](ivec3) { return 0.0F; }), 1,
                  [&](const SearchLevel& search, const Assignment& assignment) {
                    const int middle = search.target.pixel_at({30, 20});
                    Assignment lone(assignment.size(), -1);
                    lone[middle] = assignment[middle];
                    SearchLevel voted = search;
                    vote(lone, voted);
                    for (const glm::vec4& colour : voted.target.colours) ASSERT_EQ(colour.a, 0);
                  });
}

TEST_F(Looks, AlphaPicturesWithMotionFilesTakeTheLook) {
  std::filesystem::create_directory(folder_ / "in");
  for (int number = 3; number <= 5; ++number) {
    write_rgba(folder_ / fmt::format("in/mask{}.png", number),
               mottled_disc(vec3(1), static_cast<float>(2 * number - 8), 50));
    std::string flo = "PIEH";
    append_number(flo, glm::ivec2(25, 25));
    for (int i = 0; i < 25 * 25; ++i) append_number(flo, glm::vec2(1, 0.5F));
    if (number < 5) write_file(folder_ / fmt::format("in/flow{}.flo", number), flo);
  }
  const std::string in = folder_ / "in";
  Preset preset =
      load_preset("plume-2d", {"look.exemplar=" + options_.files.exemplar, "look.size=0.6",
                               "look.alpha=" + in, "look.motion=" + in});
  const SharedShot shot = open_shot(preset);
  const Guide guide = shot->files().look->guide(2, shot->smoke()->look_grid());
  EXPECT_EQ(glm::vec2(guide.motion[0][ivec3(9, 9, 0)], guide.motion[1][ivec3(9, 9, 0)]),
            glm::vec2(2, -1));

  bake(*shot, {.folder = folder_ / "out"}, [](const FrameStats&) {});
  EXPECT_THAT(names_in(folder_ / "out/png"),
              testing::ElementsAre("frame_0003.png", "frame_0004.png", "frame_0005.png"));
  const Image last = read_png(folder_ / "out/png/frame_0005.png");
  EXPECT_EQ(last.width, 50);
  EXPECT_EQ(last.at(1, 25)[3], 0);
  EXPECT_GT(last.at(40, 25)[3], 240);

  std::filesystem::resize_file(folder_ / "in/flow4.flo", 100);
  EXPECT_THAT(refusal([&] { check_files(*shot); }), testing::ContainsRegex("frame 5 .* changed"));
  EXPECT_THAT(refusal([&] { check_files(*open_shot(preset)); }),
              HasSubstr("flow4.flo: it is truncated"));
}

}  // namespace
}  // namespace billow
