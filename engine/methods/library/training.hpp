#pragma once

#include "methods/library/describer.hpp"
#include "methods/library/pairs.hpp"

namespace billow {

/// The loss of a batch of descriptors, and its gradient with respect to each of them.
struct BatchLoss {
  double value = 0;
  std::vector<Descriptor> slopes;
};

/// Computes the loss of Eq. 3. Descriptors 2i and 2i + 1 are the coarse and the fine version of one
/// patch. The coarse one forms a negative pair with every other fine one.
BatchLoss hinge_embedding_loss(std::span<const Descriptor> descriptors);

/// Trains both networks for `steps` batches with Adam (Kingma and Ba 2015).
Networks train_networks(const TrainingPairs& pairs, int steps, std::uint64_t seed,
                        Progress progress);

}  // namespace billow
