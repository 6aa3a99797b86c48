// Looks that last: at an emitter, from a video, and between exemplars.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "appearance/matte.hpp"
#include "core/platform.hpp"
#include "engine/appearance/looks.hpp"
#include "preset/preset_file.hpp"
#include "support/look_quality.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

/// A dull puff with a bright core, as sprites of fire are.
Image bright_cored_puff(float gain = 1, float shift = 0) {
  Image image = mottled_disc(vec3(1), shift, 64);
  for_each_cell({ivec3(0), {64, 64, 1}}, [&](ivec3 p) {
    const float core = 1 - glm::smoothstep(9.0F, 14.0F, glm::distance(glm::vec2(p), glm::vec2(32)));
    std::uint8_t* pixel = image.at(p.x, p.y);
    std::fill_n(pixel, 3,
                static_cast<std::uint8_t>(gain * glm::mix(0.35F * pixel[0], 255.0F, core)));
  });
  return image;
}

LookQuality look_on_a_plume(const std::filesystem::path& exemplar,
                            std::vector<std::string> settings) {
  settings.insert(settings.begin(), {"picture.height=256", "look.exemplar=" + exemplar.string()});
  return measure_look(load_preset("plume-2d", settings));
}

TEST_F(LongLooks, AnEmitterKeepsItsContrastAndThePlumeTheExemplarsDetail) {
  write_rgba(folder_ / "a.png", bright_cored_puff());
  const LookQuality quality =
      look_on_a_plume(folder_ / "a.png", {"frames=150", "look.rotate=false"});
  EXPECT_GT(quality.contrast_kept, 0.8);
  EXPECT_GT(quality.detail_kept, 0.8);
}

TEST_F(LongLooks, AVideoThatDimsDoesNotStrobeThePlume) {
  std::vector<Image> frames;
  for (const float gain : {1.0F, 0.8F, 0.6F, 0.4F})
    frames.push_back(bright_cored_puff(gain, 2 * gain));
  write_rgba(folder_ / "a.png", side_by_side(frames));
  EXPECT_LT(look_on_a_plume(folder_ / "a.png", {"frames=40", "look.columns=4"}).swing, 0.15);
}

TEST_F(Looks, AFlipbookFollowsTheAgeOfFluidThatStreamsIn) {
  std::vector<Image> frames;
  for (const float red : {1.0F, 0.75F, 0.5F, 0.25F, 0.0F})
    frames.push_back(mottled_disc({red, 0, 1 - red}));
  write_rgba(folder_ / "a.png", side_by_side(frames));
  options_.files.columns = 5;
  options_.files.parameter_map = LookFiles::time;
  options_.feature = Feature::age;
  options_.feature_scale = 1;
  Appearance appearance = make({72, 24});
  Guide guide = still_guide(appearance.grid(), [](ivec3 p) { return p.x >= 4 ? 1.0F : 0; });
  guide.motion[0].fill(2);
  StyledFrame styled(appearance.grid());
  for (int frame = 1; frame <= 36; ++frame) styled = appearance.next(styled, guide, frame);
  for (const int x : {16, 40, 60})
    EXPECT_NEAR(styled.age[ivec3(x, 12, 0)], (x - 4) / 2.0 / 24, 0.06);
  EXPECT_GT(styled.colours[0][ivec3(9, 12, 0)], 3 * styled.colours[2][ivec3(9, 12, 0)]);
  EXPECT_GT(styled.colours[2][ivec3(60, 12, 0)], 3 * styled.colours[0][ivec3(60, 12, 0)]);
}

TEST_F(Looks, TwoExemplarsBlendAsASumOfFeaturesRises) {
  write_rgba(folder_ / "a.png", mottled_disc({0, 0, 1}));
  write_rgba(folder_ / "b.png", mottled_disc({1, 0, 0}));
  options_.files.others = {{folder_ / "b.png"}};
  options_.features = {{"temperature", 2}, {"density", -0.5F}};
  options_.feature_scale = 1;
  options_.feature_rise = 1e4;
  Appearance appearance = make({120, 40});
  Guide guide = still_guide(appearance.grid(), [](ivec3) { return 1.0F; });
  guide.channels["temperature"] =
      plane_of(appearance.grid(), [](ivec3 p) { return 0.25F + position_of(p).x / 240; });
  const StyledFrame styled = appearance.next(StyledFrame(appearance.grid()), guide, 1);
  EXPECT_NEAR(styled.parameter[ivec3(60, 20, 0)], 60.5 / 120, 1e-3);

  std::vector<float> blueness;
  for (int x = 6; x < 114; x += 4) {
    glm::vec2 sums(0);
    for_each_cell({{x, 8, 0}, {x + 4, 32, 1}},
                  [&](ivec3 p) { sums += glm::vec2(styled.colours[2][p], styled.colours[0][p]); });
    blueness.push_back(sums.x / (sums.x + sums.y));
  }
  EXPECT_GT(blueness.front(), 0.99);
  EXPECT_LT(blueness.back(), 0.01);
  EXPECT_GE(
      std::ranges::count_if(blueness, [](float share) { return share > 0.1F && share < 0.9F; }), 5);
}

Appearance appearance_of(const Preset& preset) {
  const auto shot = open_shot(preset)->smoke();
  return LookStage::make_appearance(*shot, shot->look_grid());
}

TEST(LookFeatures, APlumeIsYoungAtItsEmitterAndAsOldAsTheRunAtItsTop) {
  constexpr int frames = 24;
  Preset preset =
      load_preset("plume-2d", {"upres=4", "look.exemplar=builtin:foam", "picture.height=170"});
  const Appearance appearance = appearance_of(preset);
  SmokePipeline plume(load_preset("plume-2d", {"upres=4"}));
  Field age(appearance.grid());
  Guide last{.density = age.clone()};
  for (int frame = 1; frame <= frames; ++frame) {
    plume.advance();
    Guide guide = appearance.guide(frame, plume.method().density(), plume.method().velocity(), {});
    age = next_age(age, last.density, share_of_old_fluid(last.density, guide), guide);
    last = std::move(guide);
  }
  std::vector<float> up_the_middle;
  for (ivec3 p(64, 0, 0); p.y < 170; ++p.y) {
    if (last.alpha[p] > 0.9F) up_the_middle.push_back(age[p]);
  }
  EXPECT_LT(up_the_middle.front(), 0.3);
  EXPECT_NEAR(up_the_middle.back(), 0.95, 0.06);
  EXPECT_LE(quantile(age, 1, last.alpha, 0), 1);
}

TEST(LookFeatures, RoundingIsNotScaledUpAndAnIdleFeatureIsSaid) {
  Preset preset = load_preset(
      "fire-and-smoke", {"look.feature=divergence", "look.feature_scale=0", "picture.height=128"});
  EXPECT_THAT(open_shot(preset)->notes(), testing::ElementsAre(HasSubstr("next to no divergence")));
  const Appearance appearance = appearance_of(preset);
  SmokePipeline plume(load_preset("fire-and-smoke", {"look.exemplar=", "look.others=[]"}));
  for (int frame = 0; frame < 30; ++frame) plume.advance();
  const Guide guide = appearance.guide(30, plume.method().density(), plume.method().velocity(), {});
  Field parameter(appearance.grid());
  evolve_parameter(guide, VelocityGradient(guide), parameter, preset.appearance, parameter);
  EXPECT_LT(quantile(parameter, 0.95F, guide.alpha, 0.5F),
            0.25);  // The first exemplar reaches up to that.

  preset = load_preset("plume-2d", {"look.exemplar=builtin:fire", "look.feature=stretch"});
  EXPECT_THAT(open_shot(preset)->idle_keys(WithSource::if_needed).reason_for("look.feature"),
              HasSubstr("nothing to choose between"));
  apply_setting(preset, R"(look.features=[{"name": "temperature"}])");
  EXPECT_THAT(refusal([&] { check_consistency(preset); }),
              HasSubstr("cannot have \"temperature\""));
}

TEST_F(Looks, SmokeOnAGradedSkyOrOnItsOwnGreyIsOpaqueAndAMaskOverrulesThat) {
  const auto is_smoke = [](ivec3 p, float margin) {
    return glm::length(glm::vec2(p.x - 48, p.y / 2 - 8)) < 30 + margin;
  };
  for (const bool is_sky : {true, false}) {
    Image photo(96, 112);
    for_each_cell({ivec3(0), {96, 112, 1}}, [&](ivec3 p) {
      const float smoke = 70 + 50 * std::sin(0.5F * static_cast<float>(p.x)) *
                                   std::sin(0.4F * static_cast<float>(p.y));
      const vec3 behind =
          is_sky ? glm::mix(vec3(70, 130, 240), vec3(210, 225, 235), static_cast<float>(p.y) / 112)
                 : vec3(70);
      const glm::vec4 colour(is_smoke(p, 0) ? vec3(smoke) : behind, 255);
      for (int c = 0; c < 4; ++c) photo.at(p.x, p.y)[c] = static_cast<std::uint8_t>(colour[c]);
    });
    write_rgba(folder_ / "a.png", photo);
    derive_alpha({&photo, 1});
    for_each_cell({ivec3(0), {96, 112, 1}}, [&](ivec3 p) {
      if (is_smoke(p, -6)) {
        ASSERT_GT(photo.at(p.x, p.y)[3], 240) << is_sky << ' ' << p.x << ' ' << p.y;
      } else if (!is_smoke(p, 2)) {
        ASSERT_EQ(photo.at(p.x, p.y)[3], 0) << is_sky << ' ' << p.x << ' ' << p.y;
      }
    });
  }
  Image mask(96, 112);
  for (int y = 10; y < 40; ++y) std::fill_n(mask.at(5, y), 4 * 20, 255);
  write_png(folder_ / "mask.png", mask, Alpha::opaque);
  options_.files.mask = folder_ / "mask.png";
  EXPECT_EQ(LookFiles(options_.files).exemplars()[0].size(), glm::ivec2(20, 30));
  write_png(folder_ / "mask.png", Image(9, 9), Alpha::opaque);
  EXPECT_THAT(refusal([&] { LookFiles{options_.files}; }),
              HasSubstr("a mask must have the exemplar's size"));
}

TEST_F(Looks, AFlipbookThatIsGivenAsAStillIsNoticed) {
  write_rgba(folder_ / "a.png", side_by_side(std::vector(6, mottled_disc(vec3(1)))));
  EXPECT_THAT(LookFiles(options_.files).notes(),
              testing::ElementsAre(HasSubstr("look.columns=6 and look.rows=1")));
  options_.files.columns = 6;
  EXPECT_THAT(LookFiles(options_.files).notes(), testing::IsEmpty());

  // These puffs stand on the floors of their cells, and grow from frame to frame.
  Image sheet(5 * 40, 3 * 40);
  for_each_cell({ivec3(0), {sheet.width, sheet.height, 1}}, [&](ivec3 p) {
    const int size = 3 + p.x / 40 + 5 * (p.y / 40);
    if (std::abs(p.x % 40 - 20) < size && p.y % 40 >= 40 - 2 * size)
      std::fill_n(sheet.at(p.x, p.y), 4, 255);
  });
  write_rgba(folder_ / "sheet.png", sheet);
  EXPECT_THAT(LookFiles({.exemplar = folder_ / "sheet.png"}).notes(),
              testing::ElementsAre(HasSubstr("look.columns=5 and look.rows=3")));
}

TEST_F(Looks, AnMp4AndAGifAreVideos) {
  for (int number = 1; number <= 5; ++number)
    write_png(
        folder_ / fmt::format("{}.png", number),
        over_colour(mottled_disc({1, 0.5F, 0}, static_cast<float>(number)), vec3(0), {64, 48}),
        Alpha::opaque);
  for (const std::string name : {"my: clip.mp4", "clip.GIF"}) {
    run_program(find_program("ffmpeg").value(),
                {"-loglevel", "error", "-i", "%d.png", "file:" + name}, folder_ / "");
    EXPECT_EQ(LookFiles({.exemplar = folder_ / name}).exemplars()[0].frames().size(), 5);
    EXPECT_EQ(LookFiles({.exemplar = folder_ / name, .first = 2, .last = 3})
                  .exemplars()[0]
                  .frames()
                  .size(),
              2);
    std::filesystem::resize_file(folder_ / name, 5);
    EXPECT_THAT(refusal([&] { LookFiles({.exemplar = folder_ / name}); }),
                HasSubstr(name + ": it cannot be read as a video"));
  }
}

}  // namespace
}  // namespace billow
