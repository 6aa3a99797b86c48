#pragma once

#include <cstdint>

#include "grid/upsample.hpp"

namespace billow {

/// Gives the detail eddies to start from, wherever it is calmer than it should be. Where it has
/// billows of its own it is left alone, since a pull toward the example would flatten them.
///
/// It works on a grid of half the size, which leaves out the source's grain. A source's patches
/// have no eddies wider than the band split, so smooth noise adds those.
class Seeding {
 public:
  struct Seeds {
    const FaceField* example = nullptr;  ///< The matched patches, on the fine grid.
    float example_share = 0;             ///< The rest of the seeds is noise,
    float noise_speed = 0;               ///< which reaches about this many fine cells per frame,
    float noise_passes = 0;              ///< after so many passes of [1 2 1] over the blocks.
    std::uint64_t noise_key = 0;
    const Field& energies;  ///< Each block gains this mean squared speed.
  };

  explicit Seeding(const Grid& fine);

  /// Returns the RMS speed of a detail around each block, in fine cells per frame, and moves the
  /// seeding to where that detail is. It is zero outside `faces`.
  Field measure(const FaceField& detail, const Region& faces);
  void add(const Seeds& seeds, const Region& faces, FaceField& detail);

 private:
  void mix_seeds(const Seeds& seeds);
  Field local_energy(const FaceField& velocity, int step);

  Grid half_;
  Grid quarter_;
  Region region_;  ///< The two fields below are on the half grid, and zero outside this.
  FaceField seeds_;
  Field squares_;
  Region quarter_region_;
  VelocityUpsampler noise_;
  Upsampler gain_;
  VelocityUpsampler to_fine_;
};

}  // namespace billow
