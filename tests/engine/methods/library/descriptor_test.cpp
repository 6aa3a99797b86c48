#include <gmock/gmock.h>

#include <numeric>

#include "methods/library/convolution.hpp"
#include "methods/library/libraries.hpp"
#include "methods/library/recall.hpp"
#include "methods/library/training.hpp"
#include "preset/preset_file.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Descriptors);

std::vector<float> random_values(std::size_t count, Dice& dice) {
  std::vector<float> values(count);
  for (float& value : values) value = dice.real(-1, 1);
  return values;
}

double dot_of(std::span<const float> a, std::span<const float> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

TEST(Convolution, IsThePlainSumOnEveryInstructionSet) {
  Dice dice(1);
  const std::vector<float> input = random_values(200, dice);
  const std::vector starts{0, 3, 7, 50, 51, 52, 90, 100, 4, 8, 120};
  const std::vector runs{0, 20, 45};
  on_each_instruction_set([&] {
    for (const int maps : {4, 8, 32}) {
      const std::vector<float> weights = random_values(std::size_t{15} * maps, dice);
      std::vector<float> output(starts.size() * maps);
      convolve(input.data(), {starts, runs, 5}, weights.data(), maps, output.data());
      for (int i = 0; i < std::ssize(output); ++i) {
        float sum = 0;
        for (int j = 0; j < 15; ++j)
          sum += input[starts[i / maps] + runs[j / 5] + j % 5] * weights[j * maps + i % maps];
        ASSERT_NEAR(output[i], sum, 1e-5);
      }
    }
  });
}

TEST(Networks, HaveThePapersLayers) {
  EXPECT_EQ(Network(2, 1).outputs(), 128);
  EXPECT_EQ(Network(3, 3).outputs(), 256);
  EXPECT_EQ(Network(2, 1).weights().size(), 26 * 4 + 101 * 8 + 201 * 16 + 145 * 32 + 129 * 128);
  EXPECT_EQ(Network(3, 3).weights().size(), 376 * 4 + 501 * 8 + 1001 * 16 + 433 * 32 + 257 * 256);
}

/// Along the gradient's own part in each layer, so that no layer can hide behind another.
void check_gradient(int dim, int channels, const std::vector<int>& layer_sizes) {
  Dice dice(2);
  Random random(2);
  Network network(dim, channels);
  network.randomise(random);
  const std::vector<float> input =
      random_values(std::size_t{36} * 36 * (dim == 3 ? 36 : 1) * channels, dice);
  const std::vector<float> slope = random_values(network.outputs(), dice);
  const std::vector<float> weights = network.weights();
  std::vector<float> gradient(weights.size());
  network.add_gradient(network.run(input), slope, gradient);

  int first = 0;
  for (const int size : layer_sizes) {
    const std::span<const float> part = std::span(gradient).subspan(first, size);
    const auto length = static_cast<float>(std::sqrt(dot_of(part, part)));
    const auto loss_at = [&](float step) {
      std::vector<float> moved = weights;
      for (int i = 0; i < size; ++i) moved[first + i] += step * part[i] / length;
      network.set_weights(moved);
      return dot_of(network.run(input).descriptor, slope);
    };
    constexpr float step = 2e-4F;
    EXPECT_NEAR((loss_at(step) - loss_at(-step)) / (2 * step) / length, 1, 0.03) << first;
    first += size;
  }
  EXPECT_EQ(first, weights.size());
}

TEST(Networks, TheGradientMatchesFiniteDifferences) {
  check_gradient(2, 1, {100, 4, 800, 8, 3200, 16, 4608, 32, 16384, 128});
}

TEST(LongNetworks, TheGradientMatchesFiniteDifferencesIn3D) {
  check_gradient(3, 3, {1504, 4008, 16016, 13856, 65792});
}

TEST(HingeEmbeddingLoss, IsEq3WithItsSlope) {
  // Twins are 0.3 and 0.1 apart; the two negative pairs are 0.2 and 0.6 apart.
  std::vector<Descriptor> descriptors{{0, 0}, {0.3F, 0}, {0.5F, 0}, {0.6F, 0}};
  EXPECT_NEAR(hinge_embedding_loss(descriptors).value, (0.3 + 0.1 + 7 * (0.5 + 0.1)) / 2, 1e-5);
  descriptors[3] = {0.6F, 0.5F};
  const BatchLoss loss = hinge_embedding_loss(descriptors);
  for (int i = 0; i < 8; ++i) {
    std::vector<Descriptor> moved = descriptors;
    moved[i / 2][i % 2] += 1e-3F;
    EXPECT_NEAR((hinge_embedding_loss(moved).value - loss.value) / 1e-3, loss.slopes[i / 2][i % 2],
                0.02);
  }
}

TEST_P(Descriptors, SeeAFlowInTheCagesOwnFrame) {
  const Grid grid = grid_of(12, 12, 12);
  const vec3 middle = grid.cells().middle();
  const Field density = field_of(grid, [](vec3 p) { return 3 + 2 * p.y; });
  const FaceField spin =
      faces_of(grid, [&](vec3 p) { return glm::cross(vec3(0, 0, 0.1F), p - middle); });
  const FlowSignals signals(density, spin, 1, 6, 36);
  const Cage cage(dim(), middle, glm::mat3(0, 3, 0, -3, 0, 0, 0, 0, 3));
  const PatchSamples samples = signals.sample(cage, 5, 2);
  for (std::size_t i = 0; i < samples.density.size(); ++i)
    ASSERT_NEAR(samples.density[i], static_cast<float>(i % 5) / 4, 1e-5);
  const double about_z = dim() == 3 ? std::sqrt(3) : 1;
  EXPECT_NEAR(samples.curl.back(), about_z, 1e-3);
  EXPECT_NEAR(signals.sample(cage.mirrored(), 5).curl.back(), -about_z, 1e-3);

  const Describer plain(dim());
  const Descriptor combined = plain.weighted(plain.describe(signals, cage), 0.6F);
  ASSERT_EQ(combined.size(), dim() == 3 ? 343 + 375 : 49 + 25);
  const std::span<const float> motion = std::span(combined).subspan(plain.density_length());
  EXPECT_NEAR(dot_of(combined, combined), 1, 1e-5);
  EXPECT_NEAR(dot_of(motion, motion), 0.36 / 1.36, 1e-5);
}

TEST(Training, IsRepeatableAtAnyThreadCountAndSurvivesItsFile) {
  Preset preset = small_preset(2);
  preset.source.grid = Grid(2, {32, 40, 1});
  preset.upres = 4;
  std::array<std::string, 3> files;
  for (int i = 0; i < 3; ++i) {
    preset.seed = i / 2;
    run_with({i + 1}, [&] { files[i] = train_weights(setup_of(preset), {1, 2}, ignore_progress); });
  }
  EXPECT_TRUE(files[0] == files[1]);
  EXPECT_FALSE(files[0] == files[2]);
  EXPECT_TRUE(Networks::decode(files[0]).encode() == files[0]);
  files[0][500] ^= 1;
  EXPECT_THAT(refusal([&] { Networks::decode(files[0]); }), testing::HasSubstr("checksum"));
}

TEST(LongTraining, RaisesRecallOnOtherRuns) {
  const Preset preset = load_preset("plume-2d");
  PairOptions options{
      .coarse = Grid(2, {16, 24, 1}), .scene = preset.source.scene, .runs = 2, .stride = 6};
  const TrainingPairs pairs = simulate_pairs(options, ignore_progress);
  options.seed = 2;
  const TrainingPairs unseen = simulate_pairs(options, ignore_progress);
  const auto recall_after = [&](int steps) {
    return measure_recall(unseen, Describer(train_networks(pairs, steps, 1, ignore_progress)),
                          ignore_progress)
        .with_curl[9];
  };
  EXPECT_GT(recall_after(150), recall_after(0) + 0.15);
}

TEST(LongTraining, TheShippedWeightsBeatThePlainDescriptorAndCurlHelps) {
  const Plot plot = plot_recall(setup_of(load_preset("plume-2d")), 3, ignore_progress);
  const auto at_rank_10 = [&](const std::string& name) {
    return std::ranges::find(plot.curves, name, &Curve::name)->points[9].y;
  };
  EXPECT_GT(at_rank_10("learned density and curl"), at_rank_10("plain density and curl"));
  EXPECT_GT(at_rank_10("learned density"), at_rank_10("plain density"));
  EXPECT_GT(at_rank_10("learned density and curl"), at_rank_10("learned density"));
}

}  // namespace
}  // namespace billow
