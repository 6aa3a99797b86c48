#pragma once

#include "methods/library/describer.hpp"
#include "methods/library/pairs.hpp"

namespace billow {

/// For each rank k from 1, the share of the coarse patches whose own fine twin is among the k
/// nearest of all fine patches (§4.4).
struct Recall {
  static constexpr int ranks = 30;

  std::vector<float> density;
  std::vector<float> with_curl;  ///< Density and curl weigh the same, as in Fig. 7 and 8.
};

Recall measure_recall(const TrainingPairs& pairs, const Describer& describer, Progress progress);

}  // namespace billow
