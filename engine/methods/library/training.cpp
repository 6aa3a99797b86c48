#include "methods/library/training.hpp"

#include <fmt/format.h>

#include <numbers>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "methods/library/vectors.hpp"

namespace billow {
namespace {

constexpr int batch_pairs = 16;

class Adam {
 public:
  explicit Adam(const Network& network)
      : mean_(Eigen::ArrayXf::Zero(std::ssize(network.weights()))), square_(mean_) {}

  void step(Network& network, const Eigen::ArrayXf& gradient, float rate) {
    constexpr float beta1 = 0.9F;
    constexpr float beta2 = 0.99F;
    steps_ += 1;
    mean_ = beta1 * mean_ + (1 - beta1) * gradient;
    square_ = beta2 * square_ + (1 - beta2) * gradient.square();
    rate *= std::sqrt(1 - std::pow(beta2, steps_)) / (1 - std::pow(beta1, steps_));
    std::vector<float> weights = network.weights();
    as_vector(weights).array() -= rate * mean_ / (square_.sqrt() + 1e-8F);
    network.set_weights(std::move(weights));
  }

 private:
  Eigen::ArrayXf mean_;
  Eigen::ArrayXf square_;
  float steps_ = 0;
};

/// `inputs` are in the order of `hinge_embedding_loss`.
Eigen::ArrayXf batch_gradient(const Network& network, std::vector<std::vector<float>> inputs) {
  const auto count = static_cast<int>(inputs.size());
  std::vector<Network::Trace> traces(count);
  std::vector<Descriptor> descriptors(count);
  parallel_for(count, 1, [&](int i) {
    traces[i] = network.run(std::move(inputs[i]));
    descriptors[i] = traces[i].descriptor;
  });
  const BatchLoss loss = hinge_embedding_loss(descriptors);
  require_finite(loss.value, "the loss");

  const Chunks chunks(count, 2);
  Eigen::ArrayXXf parts = Eigen::ArrayXXf::Zero(std::ssize(network.weights()), chunks.size());
  run_tasks(chunks.size(), [&](int chunk) {
    for (int i = chunks.begin(chunk); i < chunks.end(chunk); ++i)
      network.add_gradient(traces[i], loss.slopes[i], {&parts(0, chunk), network.weights().size()});
  });
  return parts.rowwise().sum();
}

}  // namespace

BatchLoss hinge_embedding_loss(std::span<const Descriptor> descriptors) {
  constexpr float negative_margin = 0.7F;  // This is α_n. The positive margin α_p is 0.
  constexpr float negatives_per_positive = 7;
  const auto pairs = static_cast<float>(descriptors.size()) / 2;
  BatchLoss loss{0, std::vector(descriptors.size(), Descriptor(descriptors.front().size()))};
  for (std::size_t coarse = 0; coarse < descriptors.size(); coarse += 2) {
    for (std::size_t fine = 1; fine < descriptors.size(); fine += 2) {
      const Eigen::VectorXf apart = as_vector(descriptors[coarse]) - as_vector(descriptors[fine]);
      const float distance = std::max(apart.norm(), 1e-6F);
      const bool is_positive = fine == coarse + 1;
      if (!is_positive && distance >= negative_margin) continue;
      const float slope = (is_positive ? 1 : -negatives_per_positive / (pairs - 1)) / pairs;
      loss.value += slope * (is_positive ? distance : distance - negative_margin);
      as_vector(loss.slopes[coarse]) += slope / distance * apart;
      as_vector(loss.slopes[fine]) -= slope / distance * apart;
    }
  }
  return loss;
}

Networks train_networks(const TrainingPairs& pairs, int steps, std::uint64_t seed,
                        Progress progress) {
  if (pairs.size() < batch_pairs) {
    throw InputError(
        fmt::format("the source's smoke gave {} pairs of patches, and training needs {}",
                    pairs.size(), batch_pairs));
  }
  Random random(seed);
  Networks networks(pairs.places.front().cage.dim());
  networks.density.randomise(random);
  networks.curl.randomise(random);
  Adam for_density(networks.density);
  Adam for_curl(networks.curl);

  for (int step = 0; step < steps; ++step) {
    std::vector<TrainingPairs::Place> batch(batch_pairs);
    for (TrainingPairs::Place& place : batch) {
      place = pairs.places[random.below(pairs.size())];
      if (random.below(2) == 1) place.cage = place.cage.mirrored();
    }
    std::vector<std::vector<float>> densities(2 * batch.size());
    std::vector<std::vector<float>> curls(densities.size());
    parallel_for(2 * batch_pairs, 1, [&](int i) {
      const TrainingPairs::Moment& moment = pairs.moments[batch[i / 2].moment];
      PatchSamples samples =
          (i % 2 == 0 ? moment.coarse : moment.fine).sample(batch[i / 2].cage, Network::side);
      densities[i] = std::move(samples.density);
      curls[i] = std::move(samples.curl);
    });

    // The learning rate warms up linearly, and then decays to zero along a cosine.
    constexpr float top_rate = 2e-3F;
    constexpr float warm_up_steps = 20;
    const float done = static_cast<float>(step) / static_cast<float>(steps);
    const float rate = top_rate * std::min(static_cast<float>(step + 1) / warm_up_steps, 1.0F) *
                       (1 + std::cos(std::numbers::pi_v<float> * done)) / 2;
    for_density.step(networks.density, batch_gradient(networks.density, std::move(densities)),
                     rate);
    for_curl.step(networks.curl, batch_gradient(networks.curl, std::move(curls)), rate);
    progress("Training", step + 1, steps);
  }
  return networks;
}

}  // namespace billow
