#pragma once

#include "core/progress.hpp"
#include "grid/grid.hpp"
#include "library/signals.hpp"
#include "solver/scene.hpp"

namespace billow {

struct PairOptions {
  Grid coarse;
  int factor = 8;
  Scene scene;  ///< Of the fine runs; each run changes it at random.
  LibraryOptions tracking;
  int runs = 1;
  int frames = 120;
  int interval = 40;  ///< t_r: the coarse run is reset to the fine one this often.
  int stride = 3;     ///< Pairs are taken at every so many frames.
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
