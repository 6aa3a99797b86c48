#pragma once

#include "library/describer.hpp"
#include "library/pairs.hpp"

namespace billow {

/// The loss of a batch of descriptors, and its slope by each of them.
struct BatchLoss {
  double value = 0;
  std::vector<Descriptor> slopes;
};

/// Eq. 3. Descriptor 2i is that of a coarse patch and 2i + 1 that of its fine twin; every other
/// fine one makes a negative pair with it.
BatchLoss hinge_embedding_loss(std::span<const Descriptor> descriptors);

/// Both networks, after `steps` batches of Adam (Kingma and Ba 2015).
Networks train_networks(const TrainingPairs& pairs, int steps, std::uint64_t seed,
                        Progress progress);

}  // namespace billow
