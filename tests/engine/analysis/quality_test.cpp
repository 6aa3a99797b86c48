#include "support/quality.hpp"
#include "analysis/divergence.hpp"
#include "analysis/spectrum.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Analysis);

TEST_P(Analysis, DivergenceIsAveragedOverTheSmokeAlone) {
  const Grid grid = grid_of(10, 6, 5);
  const FaceField u = faces_of(grid, [](vec3 p) { return vec3(-p.x * p.x, 0, 0); });  // -2x
  const Field density = field_of(grid, [](vec3 p) { return p.x < 4 ? 1.0F : 0.01F; });
  EXPECT_NEAR(mean_absolute_divergence(u, density, 0.02F), 4, 1e-5);
  EXPECT_EQ(mean_absolute_divergence(u, Field(grid), 0.02F), 0);
}

TEST_P(Analysis, ASpectrumHasAWavesEnergyAtItsWavenumberOnAnyGrid) {
  for (const int cell : {1, 4}) {
    const auto size = static_cast<float>(cell);
    const Grid grid = grid_of(5, 120 / cell, 3);
    const FaceField u = faces_of(grid, [&](vec3 p) {
      return vec3(7 + 2 * std::sin(p.y * size * static_cast<float>(M_PI) / 10), 0, 0) / size;
    });
    const Spectrum spectrum = energy_spectrum(u, field_of(grid, [](vec3) { return 1.0F; }), cell);
    float energy = 0;
    for (const glm::vec2 point : spectrum) energy += point.y / 120;
    EXPECT_NEAR(energy, 1, 1e-3);  // The mean of u² / 2, without the mean flow.
    EXPECT_FLOAT_EQ(
        std::max_element(spectrum.begin(), spectrum.end(), [](auto a, auto b) { return a.y < b.y; })
            ->x,
        1.0F / 20);
    EXPECT_TRUE(energy_spectrum(u, Field(grid), cell).empty());
  }
}

Quality plume_with(const std::string& setting) {
  Preset preset = load_preset("plume-2d");
  apply_setting(preset, setting);
  return measure_quality(preset);
}

Quality expect_within_bounds(const std::string& name) {
  const Quality quality = measure_quality(load_preset(name));
  EXPECT_NEAR(quality.amplitude, 1, 0.25);
  EXPECT_LE(quality.seam, 1.4);
  EXPECT_LE(quality.divergence, 0.12);
  EXPECT_LE(quality.flicker, 0.5);
  EXPECT_GE(quality.shape, 0.92);
  EXPECT_GE(quality.mass, 0.8);
  EXPECT_LE(quality.mass, 1.25);
  return quality;
}

TEST(DefaultPlume, MeetsTheQualityBoundsIn3D) { expect_within_bounds("plume-3d"); }

TEST(DefaultPlume, GetsARoughCapFromLivelinessAndStaysSteady) {
  const Quality quality = measure_quality(load_preset("plume-3d", {"transfer.liveliness=2"}));
  EXPECT_GE(quality.relief.crown, 11);
  EXPECT_LE(quality.seam, 1.4);
  EXPECT_LE(quality.divergence, 0.12);
  EXPECT_LE(quality.flicker, 0.5);
  EXPECT_GE(quality.shape, 0.92);
  EXPECT_LE(quality.mass, 1.32);
}

TEST(DefaultPlume, IsRougherFromARoughSourceThanFromACalmOne) {
  const auto roughness = [](float confinement) {
    Preset preset = load_preset("plume-2d");
    preset.source.scene.vorticity = confinement;
    SmokePipeline pipeline(preset);
    for (int frame = 0; frame < 100; ++frame) pipeline.advance();
    const Field& density = pipeline.method().density();
    double outline = 0;
    for_each_cell(density.samples(),
                  [&](ivec3 p) { outline += std::abs(density[p] - density[p - unit(1)]); });
    return outline / total(density);
  };
  EXPECT_GT(roughness(0.25F), 1.3 * roughness(0.02F));
}

TEST(DefaultPlume, MeetsTheQualityBounds) {
  const Quality quality = expect_within_bounds("plume-2d");
  const Quality unsmoothed = plume_with("transfer.seams=none");
  EXPECT_GT(unsmoothed.seam, 1.4);
  EXPECT_GE(unsmoothed.divergence, 2 * quality.divergence);
  EXPECT_GT(plume_with("transfer.beta=0").flicker, 1.6 * quality.flicker);
}

TEST(DefaultPlume, DivergenceFallsWithGamma) {
  std::vector<double> divergence;
  for (const std::string gamma : {"0.1", "1", "10", "100"})
    divergence.push_back(plume_with("transfer.gamma=" + gamma).divergence);
  for (int i = 1; i < 4; ++i) EXPECT_LT(divergence[i], divergence[i - 1]);
  EXPECT_GE(divergence[0], 8 * divergence[3]);
}

}  // namespace
}  // namespace billow
