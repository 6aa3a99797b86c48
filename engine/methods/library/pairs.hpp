#pragma once

#include "core/progress.hpp"
#include "grid/grid.hpp"
#include "methods/library/signals.hpp"
#include "solver/scene.hpp"

namespace billow {

struct PairOptions {
  Grid coarse;
  int factor = 8;
  Scene scene;  ///< The scene of the fine runs, which each run varies at random.
  LibraryOptions tracking;
  int runs = 1;
  int frames = 120;
  int interval = 40;  ///< The frames t_r between resets of the coarse run to the fine one.
  int stride = 3;     ///< The frames between samples of pairs.
  std::uint64_t seed = 1;
};

/// Patches that are seen in a coarse and in a fine run of the same flow (§4.3).
struct TrainingPairs {
  struct Moment {
    FlowSignals coarse;
    FlowSignals fine;
  };
  struct Place {
    int moment;
    Cage cage;
  };

  std::vector<Moment> moments;
  std::vector<Place> places;

  int size() const { return static_cast<int>(places.size()); }
};

/// The memory that `simulate_pairs` takes.
double pairs_bytes(const PairOptions& options);

TrainingPairs simulate_pairs(const PairOptions& options, Progress progress);

}  // namespace billow
