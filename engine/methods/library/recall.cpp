#include "methods/library/recall.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "methods/library/vectors.hpp"

namespace billow {
namespace {

/// Each column is a descriptor. In a tie, the matching fine patch ranks last.
std::vector<float> recall_by_rank(const Eigen::MatrixXf& coarse, const Eigen::MatrixXf& fine) {
  const auto count = static_cast<int>(coarse.cols());
  std::vector<Eigen::Index> ranks(count);
  constexpr int patches_per_task = 16;
  parallel_for(count, patches_per_task, [&](int i) {
    const Eigen::ArrayXf distances = (fine.colwise() - coarse.col(i)).colwise().squaredNorm();
    ranks[i] = (distances <= distances[i]).count();
  });
  std::vector<float> recall;
  for (int rank = 1; rank <= Recall::ranks; ++rank) {
    const auto found = std::ranges::count_if(ranks, [&](Eigen::Index own) { return own <= rank; });
    recall.push_back(static_cast<float>(found) / static_cast<float>(count));
  }
  return recall;
}

}  // namespace

Recall measure_recall(const TrainingPairs& pairs, const Describer& describer, Progress progress) {
  constexpr int batch_size = 32;
  Eigen::MatrixXf coarse(describer.length(), pairs.size());
  Eigen::MatrixXf fine(describer.length(), pairs.size());
  for (int first = 0; first < pairs.size(); first += batch_size) {
    const int count = std::min(batch_size, pairs.size() - first);
    parallel_for(count, 1, [&](int i) {
      const auto& [moment, cage] = pairs.places[first + i];
      const Descriptor of_coarse = describer.describe(pairs.moments[moment].coarse, cage);
      const Descriptor of_fine = describer.describe(pairs.moments[moment].fine, cage);
      coarse.col(first + i) = as_vector(of_coarse);
      fine.col(first + i) = as_vector(of_fine);
    });
    progress("Describing patches", first + count, pairs.size());
  }
  const int half = describer.density_length();
  return {recall_by_rank(coarse.topRows(half), fine.topRows(half)), recall_by_rank(coarse, fine)};
}

}  // namespace billow
