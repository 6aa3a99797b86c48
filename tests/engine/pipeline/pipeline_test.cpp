#include <gmock/gmock.h>

#include "core/error.hpp"
#include "methods/patches/options.hpp"
#include "preset/preset_file.hpp"
#include "solver/solver.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

IN_2D_AND_3D(Baking);

BakeOptions everything_into(const std::filesystem::path& folder, int threads = 0) {
  BakeOptions options{.folder = folder, .execution = {threads}};
  options.exports.set_formats({"png", "npz"});
  options.exports.fields = {"all"};
  return options;
}

TEST_P(Baking, ArraysDoNotDependOnTheThreadCountAndTheSavedPresetRepeatsThem) {
  const TemporaryFolder folder;
  for (const char* method : {"transfer", "none", "direct"}) {
    Preset preset = small_preset(dim());
    preset.method = method;
    preset.frames = 4;
    const std::filesystem::path first = folder / method;
    bake(preset, everything_into(first, 1));
    for (const int threads : {2, 5}) {
      const std::filesystem::path again = first / std::to_string(threads);
      bake(load_preset(first / "preset.json"), everything_into(again, threads));
      for (const char* file : {"npz/frame_0004.npz", "png/frame_0004.png"}) {
        EXPECT_TRUE(contents_of(again / file) == contents_of(first / file)) << file;
      }
    }
  }
}

TEST_P(Baking, WritesWhatThePipelineComputes) {
  const TemporaryFolder folder;
  Preset preset = small_preset(dim());
  preset.frames = 2;
  EXPECT_EQ(bake(preset, everything_into(folder / "out")), 2);
  EXPECT_THAT(names_in(folder / "out"),
              ElementsAre("npz", "png", "preset.json", "seam_energy.csv", "stats.csv"));
  EXPECT_THAT(names_in(folder / "out/npz"), ElementsAre("frame_0001.npz", "frame_0002.npz"));

  SmokePipeline pipeline(preset);
  pipeline.advance();
  const FrameStats stats = pipeline.advance();
  auto arrays = read_npz(folder / "out/npz/frame_0002.npz");
  EXPECT_EQ(arrays.size(), 7);
  EXPECT_EQ(arrays["density"].values, to_array(pipeline.method().density()).values);
  EXPECT_EQ(arrays["velocity"].values, to_array(pipeline.method().velocity()).values);
  EXPECT_EQ(arrays["detail"].values, to_array(*pipeline.method().detail()).values);
  EXPECT_EQ(arrays["target_density"].values, to_array(pipeline.target().density).values);
  EXPECT_EQ(arrays["target_velocity"].values, to_array(pipeline.target().velocity).values);
  EXPECT_EQ(arrays["source_density"].values, to_array(pipeline.source().value().density).values);
  EXPECT_EQ(arrays["source_velocity"].values, to_array(pipeline.source().value().velocity).values);
  EXPECT_EQ(read_png(folder / "out/png/frame_0002.png").rgba, shown_picture(pipeline).rgba);

  const auto table = read_csv(folder / "out/stats.csv");
  ASSERT_EQ(table.size(), 3);
  EXPECT_THAT(contents_of(folder / "out/stats.csv"),
              testing::StartsWith("frame,target_ms,source_ms,synthesis_ms,export_ms,divergence,"));
  EXPECT_EQ(table[2].size(), table[0].size());
  EXPECT_EQ(table[2][0], "2");
  EXPECT_NEAR(std::stod(table[2][5]) / stats.divergence, 1, 1e-5);
  EXPECT_NEAR(std::stod(read_csv(folder / "out/seam_energy.csv").back()[2]) /
                  stats.report.energy(seam_energy_name)[1],
              1, 1e-5);
}

TEST_P(Baking, PicturesShowThreePanelsOrOneWithAlpha) {
  Preset preset = small_preset(dim());
  preset.picture.alpha = true;
  preset.camera.fit = Fit::domain;
  SmokePipeline alone(preset);
  preset.picture.layout = Layout::side_by_side;
  SmokePipeline together(preset);
  alone.advance();
  together.advance();
  const Image result = shown_picture(alone);
  const Image all = shown_picture(together);
  EXPECT_EQ(result.height, 48);
  EXPECT_EQ(result.at(0, 0)[3], 0);
  EXPECT_GT(result.at(result.width / 2, 38)[3], 200);
  EXPECT_GT(all.width, 2.5 * result.width);
  EXPECT_TRUE(std::equal(result.at(0, 38), result.at(result.width, 38),
                         all.at(all.width - result.width, 38)));
}

TEST_P(Baking, DirectIsTheTargetsSceneAtTheFineSize) {
  Preset preset = small_preset(dim());
  preset.method = "direct";
  SmokePipeline direct(preset);
  preset.method = "none";
  preset.target.grid = preset.fine_grid();
  preset.upres = 2;
  SmokePipeline enlarged(preset);
  for (int frame = 0; frame < 2; ++frame) {
    direct.advance();
    enlarged.advance();
  }
  EXPECT_EQ(largest_difference(direct.method().density(), enlarged.target().density), 0);
  EXPECT_FALSE(direct.source().has_value());
}

/// A solver whose velocity has a NaN from the third frame on.
class BrokenFlow final : public Flow {
 public:
  void archive(Archive& /*archive*/) override {}
  explicit BrokenFlow(const FlowSettings& settings) : solver_(settings.grid, settings.scene, 1) {}
  void advance() override {
    solver_.advance();
    velocity_ = copy_of(solver_.frame().velocity);
    if (solver_.frame().number >= 3) velocity_[1][velocity_.grid().size() - 1] = std::nanf("");
  }
  FlowFrame frame() const override {
    return {solver_.frame().number, solver_.frame().density, velocity_, {}};
  }

 private:
  Solver solver_;
  FaceField velocity_;
};

TEST_P(Baking, ANonFiniteFieldStopsTheRunAndNamesTheFrameAndStage) {
  Preset preset = small_preset(dim());
  const auto with_broken = [&](Role broken) {
    const auto make_flow = [&](Role role) -> std::unique_ptr<Flow> {
      if (role == broken) return std::make_unique<BrokenFlow>(preset.flow(role));
      return setup_of(preset).make_flow(role);
    };
    return SmokePipeline(preset, {.make_flow = make_flow});
  };
  const auto expect_failure = [](SmokePipeline pipeline, const char* message) {
    const auto run = [&] {
      for (int frame = 0; frame < 3; ++frame) pipeline.advance();
    };
    EXPECT_THAT(run, ThrowsMessage<NumericalError>(HasSubstr(message)));
  };
  expect_failure(with_broken(Role::target),
                 "frame 3, synthesis stage: the target's velocity is not finite");
  expect_failure(with_broken(Role::source),
                 "frame 3, synthesis stage: the source's velocity is not finite");
  preset.source.scene.emitters[0].speed = std::numeric_limits<float>::infinity();
  expect_failure(SmokePipeline(preset),
                 "frame 1, source stage: the velocity before projection is not finite");
}

TEST(BakeFolders, AreReplacedOnlyOnRequestAndKeepOtherFiles) {
  const TemporaryFolder folder;
  Preset preset = small_preset(2);
  preset.frames = 3;
  BakeOptions options = everything_into(folder / "out");
  bake(preset, options);
  std::filesystem::copy(folder / "out/png/frame_0001.png", folder / "out/png/frame_best.png");

  preset.frames = 1;
  EXPECT_THAT(refusal([&] { bake(preset, options); }), HasSubstr("--overwrite"));
  EXPECT_EQ(load_preset(folder / "out/preset.json").frames, 3);
  options.overwrite = true;
  bake(preset, options);
  EXPECT_THAT(names_in(folder / "out/png"), ElementsAre("frame_0001.png", "frame_best.png"));
  EXPECT_EQ(read_csv(folder / "out/stats.csv").size(), 2);
}

TEST(BakeFolders, KeepTheFinishedFramesOfAStoppedRun) {
  const TemporaryFolder folder;
  std::atomic<bool> stop = false;
  BakeOptions options = everything_into(folder / "out");
  options.execution.stop = &stop;
  EXPECT_EQ(
      bake(small_preset(2), options, [&](const FrameStats& stats) { stop = stats.frame == 2; }), 2);
  EXPECT_THAT(names_in(folder / "out/npz"), ElementsAre("frame_0001.npz", "frame_0002.npz"));
  EXPECT_EQ(read_csv(folder / "out/stats.csv").size(), 3);
}

TEST(BakeFolders, HoldOnlyTheFramesFromTheFirstAskedFor) {
  const TemporaryFolder folder;
  Preset preset = small_preset(2);
  preset.frames = 4;
  bake(preset, everything_into(folder / "all"));
  BakeOptions options = everything_into(folder / "part");
  options.first_frame = 5;
  EXPECT_THAT(refusal([&] { bake(preset, options); }), HasSubstr("from 1 to 4, not 5"));
  options.first_frame = 3;
  bake(preset, options);
  EXPECT_THAT(names_in(folder / "part/npz"), ElementsAre("frame_0003.npz", "frame_0004.npz"));
  EXPECT_EQ(read_npz(folder / "part/npz/frame_0003.npz"),
            read_npz(folder / "all/npz/frame_0003.npz"));
}

}  // namespace
}  // namespace billow
