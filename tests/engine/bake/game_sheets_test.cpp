#include <fmt/format.h>
#include <gmock/gmock.h>

#include "appearance/planes.hpp"
#include "bake/sheets/morph.hpp"
#include "formats/json.hpp"
#include "formats/pictures/flipbook.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

IN_2D_AND_3D(SheetsForGames);

/// The flipbook of a bake.
class BakedSheets {
 public:
  BakedSheets(const Preset& preset, int first_frame) {
    bake(preset, {.folder = folder_.path(),
                  .exports = {{"flipbook"}},
                  .first_frame = first_frame,
                  .warn = [&](const std::string& warning) { warnings.push_back(warning); }});
    layout = parse_json(contents_of(folder_ / "flipbook.json"));
  }

  /// Returns the cells of a sheet with y up, and their bytes as shares of 255.
  std::vector<Array> cells(const std::string& name) const {
    const Image sheet = read_png(folder_ / name);
    const ivec3 size(layout["frame_width"].get<int>(), layout["frame_height"].get<int>(), 1);
    const int columns = layout["columns"];
    std::vector<Array> all(layout["frames"].get<int>(), Array(Grid(2, size), 4));
    for (int index = 0; Array & cell : all) {
      for_each_cell(cell.grid.cells(), [&](ivec3 p) {
        const std::uint8_t* bytes =
            sheet.at(index % columns * size.x + p.x, (index / columns + 1) * size.y - 1 - p.y);
        for (int c = 0; c < 4; ++c) cell.at(p)[c] = static_cast<float>(bytes[c]) / 255;
      });
      ++index;
    }
    return all;
  }

  Json layout;
  std::vector<std::string> warnings;

 private:
  TemporaryFolder folder_;
};

/// The premultiplied green of a cell, whose pixels have their centres at whole numbers.
float shown_at(const Array& cell, vec3 place) {
  return cell.sample(place, 1) * cell.sample(place, 3);
}

double sum_over(const Array& cell, FunctionRef<float(vec3)> value) {
  double sum = 0;
  for_each_cell(cell.grid.cells(), [&](ivec3 p) { sum += value(p); });
  return sum;
}

double step_between(const Array& a, const Array& b) {
  return sum_over(a, [&](vec3 p) { return std::abs(shown_at(a, p) - shown_at(b, p)); });
}

TEST(SheetLayouts, WithExactCellsAreAPowerOfTwo) {
  const auto sheet_of = [](int frames, const MovieOptions& options) {
    const SheetLayout layout({470, 640}, frames, options);
    EXPECT_NEAR(layout.fitted.x, layout.fitted.y * 470.0 / 640, 1);
    return ivec3(layout.columns * layout.cell.x, layout.rows * layout.cell.y, layout.frames);
  };
  EXPECT_EQ(sheet_of(64, {.cell = {128, 128}}), ivec3(1024, 1024, 64));
  EXPECT_EQ(sheet_of(50, {.cell = {128, 256}, .loop = 10}), ivec3(2048, 1024, 40));
  EXPECT_EQ(sheet_of(15, {.columns = 5, .cell = {100, 90}}), ivec3(500, 270, 15));
  EXPECT_THAT(refusal([&] { sheet_of(15, {.loop = 8}); }), HasSubstr("at most half of the 15"));
  EXPECT_THAT(refusal([&] { sheet_of(15, {.cell = {64, 0}}); }), HasSubstr("both a width"));
  EXPECT_THAT(refusal([&] { sheet_of(64, {.cell = {4096, 4096}}); }), HasSubstr("32768×32768"));
}

TEST_P(SheetsForGames, HaveVectorsThatWarpAFrameIntoTheNext) {
  const BakedSheets sheets(
      changed(small_preset(dim()),
              {"method=none", "target.obstacles=[]", "frames=14", "picture.height=128",
               "flipbook.cell=[64,64]", "flipbook.motion=true",
               R"(camera.yaw={"keys":[[0,0],[20,40]]})"}),
      11);
  const std::vector<Array> frames = sheets.cells("flipbook.png");
  const std::vector<Array> vectors = sheets.cells(sheets.layout["motion"]["image"]);
  const float scale = sheets.layout["motion"]["scale"];
  for (std::size_t i = 0; i + 1 < frames.size(); ++i) {
    const double error = sum_over(frames[i], [&](vec3 p) {
      const vec3 moved =
          (vec3(vectors[i].sample(p, 0), vectors[i].sample(p, 1), 0) * 255.0F - vec3(128, 128, 0)) /
          127.0F * scale;
      return std::abs(shown_at(frames[i], p - moved) - shown_at(frames[i + 1], p));
    });
    EXPECT_LT(error, 0.6 * step_between(frames[i], frames[i + 1])) << i;
  }
}

TEST_P(SheetsForGames, HaveSixLinearPicturesThatAreEachLitFromOneSide) {
  const Preset preset =
      changed(small_preset(dim()), {"method=none", "frames=6", "camera.yaw=0", "camera.pitch=0",
                                    "flipbook.six_way=true", "target.emitters.0.fuel=1",
                                    "target.emitters.0.temperature=2", "target.obstacles=[]"});
  const BakedSheets sheets(preset, 6);
  const std::array panels{sheets.cells("flipbook_positive.png")[0],
                          sheets.cells("flipbook_negative.png")[0]};
  const Json& six_way = sheets.layout["six_way"];
  SmokePipeline pipeline(preset);
  for (int frame = 0; frame < 6; ++frame) pipeline.advance();
  const auto expect_picture = [&](const std::vector<std::string>& settings, int panel, int channel,
                                  int of_picture, float scale) {
    pipeline.change(
        changed(changed(preset, {"render.shaded=[0,0,0]", "render.soot=[1,1,1]"}), settings));
    const LinearImage picture = pipeline.picture().linear();
    float brightest = 0;
    for_each_cell(panels[panel].grid.cells(), [&](ivec3 p) {
      const float expected = picture.at(p.x, picture.height - 1 - p.y)[of_picture];
      brightest = std::max(brightest, expected);
      ASSERT_NEAR(scale * panels[panel].at(p)[channel], expected, 0.012 * scale);
    });
    EXPECT_GT(brightest, 0.1);
  };
  for (int side = 0; const auto& [azimuth, elevation] :
                     {std::pair{90, 0}, {0, 90}, {180, 0}, {-90, 0}, {0, -90}, {0, 0}}) {
    SCOPED_TRACE(side);
    expect_picture(
        {"render.lit=[1,1,1]", "render.fire=0", fmt::format("render.light_azimuth={}", azimuth),
         fmt::format("render.light_elevation={}", elevation)},
        side / 3, side % 3, 1, six_way["scale"]);
    ++side;
  }
  expect_picture({}, 0, 3, 3, 1);
  expect_picture({"render.lit=[0,0,0]"}, 1, 3, 0, six_way["emission_scale"]);

  // The side that faces a light is the brighter one.
  for (const int axis : {0, 1}) {
    const auto middle_of = [&](const Array& panel) {
      return sum_over(panel, [&](vec3 p) { return p[axis] * panel.sample(p, axis); }) /
             sum_over(panel, [&](vec3 p) { return panel.sample(p, axis); });
    };
    EXPECT_GT(middle_of(panels[0]), middle_of(panels[1]) + 1);
  }
}

/// Returns the step from each frame of a loop to the next, as a multiple of a usual one.
std::vector<double> steps_around(const std::vector<Array>& frames) {
  std::vector<double> steps;
  steps.reserve(frames.size());
  for (std::size_t i = 0; i < frames.size(); ++i)
    steps.push_back(step_between(frames[i], frames[(i + 1) % frames.size()]));
  std::vector<double> sorted(steps.begin() + 16, steps.end() - 1);
  std::ranges::sort(sorted);
  for (double& step : steps) step /= sorted[sorted.size() / 2];
  return steps;
}

Preset looping(const char* name) {
  return load_preset(name, {"frames=129", "picture.height=128", "flipbook.loop=16"});
}

TEST(LongSheets, LoopASteadyFireWithNoJump) {
  const BakedSheets sheets(looping("campfire-2d"), 50);
  const std::vector<Array> frames = sheets.cells("flipbook.png");
  ASSERT_EQ(frames.size(), 64);
  EXPECT_TRUE(sheets.warnings.empty());
  EXPECT_LT(steps_around(frames).back(), 1.3);
  EXPECT_LT(std::ranges::max(steps_around(frames)), 1.6);
}

TEST(SheetLoops, MorphWithFewOfTheGhostsThatACrossFadeHas) {
  // The two are too unlike for any motion to make one into the other.
  const Grid grid = picture_grid({96, 128});
  const auto bar = [&](vec3 half) {
    return planes_of<4>([&](int) {
      return plane_of(grid, [&](ivec3 p) {
        return glm::all(glm::lessThan(glm::abs(vec3(p) - vec3(48, 64, 0)), half)) ? 1.0F : 0.0F;
      });
    });
  };
  const Colours upright = bar({10, 55, 1});
  const Colours lying = bar({42, 14, 1});
  for (const float share : {0.25F, 0.5F, 0.75F}) {
    const Field alpha = Morph(upright, lying, share, {0, 1}).blend(upright[3], lying[3]);
    int ghosts = 0;
    int of_a_cross_fade = 0;
    for_each_cell(grid.cells(), [&](ivec3 p) {
      ghosts += alpha[p] > 0.2F && alpha[p] < 0.8F ? 1 : 0;
      of_a_cross_fade += upright[3][p] != lying[3][p] ? 1 : 0;
    });
    EXPECT_LT(ghosts, of_a_cross_fade / 4) << share;
  }
}

TEST(SheetLoops, WarnOfSmokeThatHasMovedAway) {
  const Preset preset =
      changed({}, {"method=none", "upres=2", "frames=24", "picture.height=64", "flipbook.loop=4",
                   "target.dissipation=8",
                   R"(target.emitters.0.position={"keys":[[1,[0.1,0.3]],[24,[0.9,0.3]]]})"});
  EXPECT_THAT(BakedSheets(preset, 6).warnings,
              testing::ElementsAre(testing::HasSubstr("will fade into")));
}

TEST(LongSheets, LoopAPlumeThatStillGrowsWithNoJumpAtTheEnd) {
  EXPECT_LT(
      steps_around(
          BakedSheets(changed(looping("billows-2d"), {"frames=179"}), 100).cells("flipbook.png"))
          .back(),
      1.3);
}

}  // namespace
}  // namespace billow
