// A result may be finer than its motion.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "analysis/quality.hpp"
#include "grid/calculus.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

IN_2D_AND_3D(FinerResults);

Preset with_motion_of_4(Preset preset, int ratio) {
  apply_settings(preset,
                 {"transport=mapped", "motion_upres=4", fmt::format("upres={}", 4 * ratio)});
  return preset;
}

void expect_a_true_preview(const Preset& preset, int ratio) {
  SmokePipeline preview(with_motion_of_4(preset, 1));
  SmokePipeline finer(with_motion_of_4(preset, ratio));
  for (int frame = 0; frame < preset.frames; ++frame) {
    preview.advance();
    finer.advance();
  }
  EXPECT_EQ(largest_difference(preview.method().velocity(), finer.method().velocity()), 0);
  for (std::size_t i = 0; const Channel& scalar : preview.method().result()) {
    SCOPED_TRACE(scalar.name);
    const Field& sharper = finer.method().result()[i++].values;
    ASSERT_EQ(sharper.grid(), scalar.values.grid().refined(ratio));
    EXPECT_GT(shape_of(sharper, scalar.values), 0.97);
    EXPECT_NEAR(total(sharper) / std::pow(ratio, sharper.grid().dim()) / total(scalar.values), 1,
                0.1);
  }
}

TEST_P(FinerResults, HaveTheMotionAndTheShapeOfTheirPreviewUnderEachMethod) {
  for (int ratio = 2; const char* method : {"transfer", "guided", "wavelet", "none", "direct"}) {
    SCOPED_TRACE(method);
    Preset preset = small_preset(dim());
    preset.method = method;
    expect_a_true_preview(preset, ratio);
    ratio = ratio == 4 ? 2 : ratio + 1;
  }
}

TEST_P(FinerResults, BurnAndKeepTheirColourAsTheirPreviewDoes) {
  Preset preset = small_preset(dim());
  apply_settings(preset,
                 {"method=guided", "target.emitters.0.fuel=1", "target.dissipation=1",
                  "target.emitters.0.temperature=1", "target.emitters.0.colour=[1,0.5,0.2]"});
  expect_a_true_preview(preset, 2);
}

/// Returns how much the flame of a campfire rises and falls along a row of its motion.
double variation_of_flame(int ratio) {
  SmokePipeline pipeline(with_motion_of_4(load_preset("campfire-2d"), ratio));
  for (int frame = 0; frame < 80; ++frame) pipeline.advance();
  const Field& flame = *find_flame(pipeline.method().channels());
  double sum = 0;
  for_each_cell(Box{unit(0), flame.grid().size()},
                [&](ivec3 cell) { sum += std::abs(flame[cell] - flame[cell - unit(0)]); });
  return sum / ratio;
}

TEST(FinerResult, HasTheTonguesOfItsPreviewAndNoRingsAroundThem) {
  EXPECT_NEAR(variation_of_flame(2) / variation_of_flame(1), 1, 0.25);
}

TEST_P(FinerResults, LieInOnePlaceInEveryFormatAndCanBeReadBack) {
  const TemporaryFolder folder;
  write_as_uni(folder / "in", record_plume(dim(), 4));
  Preset preset = importing(dim(), folder / "in");
  apply_settings(preset, {"method=guided", "guided.example=0", "upres=6", "motion_upres=2"});
  bake(preset, {.folder = folder / "out", .exports = {.formats = {"vdb", "npz", "vti"}}});

  const StoredFrame dense =
      Sequence({.path = folder / "out/npz", .up_axis = UpAxis::y}).read_stored(3);
  const StoredFrame sparse = Sequence({.path = folder / "out/vdb"}).read(3);
  EXPECT_EQ(dense.density.grid, preset.result_grid());
  EXPECT_EQ(dense.velocity.grid, preset.result_grid());
  EXPECT_EQ(sparse.density, dense.density);
  // The volume has its velocity on the grid of the motion, and reading it upsamples that again.
  glm::dvec2 squares(0);
  for_each_cell(dense.density.grid.cells(), [&](ivec3 cell) {
    const double speed = dense.velocity.at(cell)[1];
    squares += static_cast<double>(*dense.density.at(cell)) *
               glm::dvec2(std::pow(sparse.velocity.at(cell)[1] - speed, 2), speed * speed);
  });
  EXPECT_LT(std::sqrt(squares.x / squares.y), 0.1);
}

TEST(FinerResult, IsRefusedWithTheNearestMotionThatWorks) {
  const auto refusal_of = [](const std::vector<std::string>& settings) {
    return refusal([&] { check_consistency(load_preset("plume-2d", settings)); });
  };
  EXPECT_THAT(refusal_of({"upres=8", "motion_upres=5"}), testing::EndsWith("that works is 4"));
  EXPECT_THAT(refusal_of({"upres=16", "motion_upres=2"}), testing::EndsWith("that works is 4"));
  EXPECT_THAT(refusal_of({"upres=7", "motion_upres=3"}), testing::EndsWith("that works is 7"));
  EXPECT_THAT(refusal_of({"upres=4", "motion_upres=8"}),
              testing::EndsWith("4, unless you raise the factor"));
  EXPECT_THAT(refusal_of({"upres=4", "motion_upres=1"}), testing::EndsWith("that works is 2"));
  EXPECT_THAT(refusal_of({"motion_upres=4", "transport=advected"}), HasSubstr("transport=mapped"));
  EXPECT_THAT(refusal_of({"motion_upres=4", "method=library"}), HasSubstr("method=library"));
  EXPECT_THAT(refusal_of({"transport=mapped", "method=wavelet", "wavelet.particles=4"}),
              HasSubstr("wavelet.particles"));
}

}  // namespace
}  // namespace billow
