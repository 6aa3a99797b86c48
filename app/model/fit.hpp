#pragma once

#include "model/live_run.hpp"

namespace billow {

struct FitRequest {
  SharedShot shot;
  std::vector<std::string> keys;
  /// The result is to look like the target of this, which replays some files; or if it is null,
  /// like its own source.
  SharedShot example;
  int trials = 30;
  double budget = 0;  ///< Its frames may take this many bytes.
};

struct FitOutcome {
  SharedShot best;
  double first_distance = 0;
  double best_distance = 0;
  int trials = 0;
};

/// The numbers of the run's method that act on its result.
std::vector<std::string> keys_to_fit(const Shot& shot);

/// Searches the sliders' ranges of the keys for the look that is nearest to the example's, among
/// the runs that keep the target's shape. It reports its progress. Throws `InputError` if there is
/// no smoke to compare.
FitOutcome fit(const FitRequest& request);

}  // namespace billow
