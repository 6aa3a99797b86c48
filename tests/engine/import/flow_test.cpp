#include <gmock/gmock.h>

#include "formats/files.hpp"
#include "formats/volumes/uni.hpp"
#include "grid/calculus.hpp"
#include "import/play/imported_flow.hpp"
#include "methods/patches/options.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/quality.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(ImportedRun);

TEST_P(ImportedRun, AClippedVelocityIsExtendedWithoutDivergenceOrShear) {
  StoredFrame frame = record_plume(dim(), 1)[0];
  const Grid& grid = frame.density.grid;
  for (float& speed : frame.velocity.values)
    speed += 0.4F;  // A wind, which clipping turns to shear.
  FaceField whole(grid);
  copy_to(frame.velocity, whole);
  for (float& density : frame.density.values) density = density > 0.05F ? density : 0;
  clip_to_smoke(frame.density, frame.velocity);
  FaceField clipped(grid);
  copy_to(frame.velocity, clipped);
  FaceField extended = copy_of(clipped);
  VelocityExtension().extend(extended, nullptr);

  EXPECT_GT(largest_divergence(clipped), 0.1);
  EXPECT_LT(largest_divergence(extended), 1.1e-3);
  std::array<double, 2> errors{};
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    if (*frame.density.at(cell) > 0) {
      ASSERT_NEAR(extended[1][cell], whole[1][cell], 5e-3);
    }
    if (cell.x == 0 || cell.y == 0) return;
    const auto shear = [&](const FaceField& u) { return vorticity_at(u, cell, axis_pairs[0]); };
    errors[0] += std::pow(shear(clipped) - shear(whole), 2);
    errors[1] += std::pow(shear(extended) - shear(whole), 2);
  });
  EXPECT_LT(errors[1], errors[0] / 2);
}

TEST_P(ImportedRun, TheFineSmokeFollowsSmokeThatAppearsAndFades) {
  const TemporaryFolder folder;
  std::vector<StoredFrame> frames = record_plume(dim(), 24);
  for (std::size_t i = 0; i < frames.size(); ++i) {
    for (float& density : frames[i].density.values)
      density *= i < 2 ? 0 : std::pow(0.97F, static_cast<float>(i));
  }
  write_as_uni(folder / "", frames);
  Preset preset = importing(dim(), folder / "");
  preset.frames = 24;
  const Quality quality = measure_quality(preset);
  EXPECT_GT(quality.shape, 0.95);
  EXPECT_NEAR(quality.mass, 1, 0.15);
  // These are the amplitudes that the two small scenes give on each instruction set.
  EXPECT_NEAR(quality.amplitude, dim() == 2 ? 0.89 : 0.645, 0.03);
  preset.imported_follow = 0;
  EXPECT_GT(measure_quality(preset).mass, quality.mass + 0.05);
}

TEST_P(ImportedRun, DetailAndSmokeStayOutOfMarkedObstacles) {
  const TemporaryFolder folder;
  const std::vector<StoredFrame> frames = record_plume(dim(), 8);
  write_as_uni(folder / "", frames);
  Array flags(frames[0].density.grid, 1);
  const ivec3 corner = dim() == 2 ? ivec3(8, 7, 0) : ivec3(4, 4, 3);
  const Box block{corner, corner + flags.grid.each_axis(3, 1)};
  for_each_cell(flags.grid.cells(),
                [&](ivec3 cell) { *flags.at(cell) = block.contains(cell) ? 2 : 1; });
  write_uni(folder / "flags.uni", flags);

  for (const std::string obstacles : {"", "none"}) {
    Preset preset = importing(dim(), folder / "");
    preset.target.files.obstacles = obstacles;
    SmokePipeline pipeline(preset);
    for (int frame = 0; frame < 8; ++frame) pipeline.advance();
    const Grid& fine = pipeline.method().density().grid();
    const Region inside(
        Box{block.lo * 4, block.hi * fine.each_axis(4, 1)}.grown(fine.each_axis(-1)));
    EXPECT_EQ(peak(pipeline.method().density(), inside) == 0, obstacles.empty());
    EXPECT_EQ(peak(*pipeline.method().detail(), inside) == vec3(0), obstacles.empty());
  }
}

TEST(BuiltInFollow, PullsTheFineSmokeToTheTarget) {
  Preset preset = small_preset(2);
  preset.frames = 30;
  preset.options<TransferOptions>().strength = 3;
  const Quality free = measure_quality(preset);
  apply_setting(preset, "target.follow=0.3");
  EXPECT_LT(1 - measure_quality(preset).shape, (1 - free.shape) * 0.7);
}

TEST(SourceLoop, FindsThePeriodAndNeverJumps) {
  const TemporaryFolder folder;
  const Grid grid(2, {16, 16, 1});
  std::vector<StoredFrame> frames;
  for (int frame = 0; frame < 30; ++frame) {
    const auto time = static_cast<float>(frame);
    // A period of 13 frames, and a slow growth that no loop can match.
    const auto wave = [&](vec3 p) {
      return (1 + time / 100) * (1.5F + std::sin(p.x / 3 + time * 6.2832F / 13));
    };
    frames.push_back({to_array(field_of(grid, wave)),
                      to_array(faces_of(grid, [&](vec3 p) { return vec3(0, wave(p), 0); }))});
  }
  write_as_uni(folder / "", frames);
  const auto sequence = std::make_shared<const Sequence>(
      ImportOptions{.path = folder / "", .timing = Timing::trailing, .velocity_scale = 1});
  const Loop loop = find_loop(*sequence);
  EXPECT_EQ(loop.end - loop.start, 13);

  ImportedFlow flow(sequence, Playback::looping);
  flow.advance();
  for (int frame = 0; frame < 80; ++frame) {
    const Array before = to_array(flow.frame().velocity);
    flow.advance();
    ASSERT_LT(largest_difference(to_array(flow.frame().velocity), before),
              1.1 * largest_difference(frames[28].velocity, frames[29].velocity));
  }
}

TEST_P(ImportedRun, ABakedSourceGivesWhatTheSolverDid) {
  const TemporaryFolder folder;
  Preset preset = small_preset(dim());
  BakeOptions options{.folder = folder / "", .exports = {.formats = {"npz"}}};
  options.exports.fields = {"all"};
  bake(preset, options);
  preset.source.files = {.path = folder / "", .density = "source_density"};
  SmokePipeline pipeline(preset);
  for (int frame = 0; frame < 3; ++frame) pipeline.advance();
  EXPECT_THAT(to_array(pipeline.method().density()).values,
              testing::Pointwise(testing::FloatNear(0.02F),
                                 read_npz(folder / "npz/frame_0003.npz")["density"].values));
  options.overwrite = true;
  EXPECT_THAT(refusal([&] { bake(preset, options); }), testing::HasSubstr("being read"));
}

TEST(PresetPaths, AreRelativeToThePresetAndRunToTheEnd) {
  const TemporaryFolder folder;
  write_as_uni(folder / "煙 1/sim", record_plume(2, 5));
  write_file(folder / "煙 1/a.json", R"({"target": {"path": "sim"}})");
  const auto frames_of = [](const Preset& preset) { return open_shot(preset)->frames(); };
  const Preset preset = load_preset(folder / "煙 1/a.json");
  EXPECT_EQ(frames_of(preset), 5);
  EXPECT_THAT(format_preset(preset, folder / "煙 1"), testing::HasSubstr(R"("path": "sim")"));
  EXPECT_EQ(parse_preset(format_preset(preset)), preset);

  write_file(folder / "short.json", R"({"frames": 2})");
  const std::string setting = "target.path=" + preset.target.files.path;
  EXPECT_EQ(frames_of(load_preset(folder / "short.json", {setting})), 5);
  EXPECT_EQ(frames_of(load_preset(folder / "short.json", {"frames=3", setting})), 3);
  EXPECT_THAT(refusal([&] { SmokePipeline(load_preset("plume-3d", {setting})); }),
              testing::HasSubstr("sim is 2D"));
}

TEST(ExtensionOfALargeGrid, SolvesNearTheSmokeAndCarriesAWindToTheSides) {
  const Grid grid(2, {700, 400, 1});
  const vec3 wind(0.5F, -0.25F, 0);
  FaceField velocity = faces_of(
      grid, [&](vec3 p) { return glm::distance(p, vec3(500, 90, 0)) < 20 ? wind : vec3(0); });
  VelocityExtension().extend(velocity, nullptr);
  EXPECT_LT(largest_difference(velocity, faces_of(grid, [&](vec3) { return wind; })), 1e-4);
}

TEST(ReadingAhead, ChangesNoFrameAndKeepsAFaultForItsOwn) {
  const TemporaryFolder folder;
  const std::vector<StoredFrame> frames = record_plume(2, 8);
  write_as_uni(folder / "", frames);
  const auto sequence = std::make_shared<const Sequence>(ImportOptions{.path = folder / ""});
  write_file(folder / "density_0007.uni", "damaged since it was opened");
  ImportedFlow flow(sequence, Playback::once);
  for (const int ahead : {1, 1, 2, 2, 1}) {
    flow.skip(ahead);
    EXPECT_EQ(to_array(flow.frame().density), frames[flow.frame().number - 1].density);
  }
  EXPECT_THAT(refusal([&] { flow.advance(); }), testing::HasSubstr("density_0007.uni"));
}

}  // namespace
}  // namespace billow
