#pragma once

#include <cstdint>

#include "grid/upsample.hpp"
#include "methods/guided/pyramid.hpp"

namespace billow {

/// Gives the detail eddies to start from, wherever it is calmer than the example. Where it has
/// billows of its own it is left alone, since a pull toward the example would flatten them.
///
/// It works on a grid of half the size, which leaves out the source's grain.
class Seeding {
 public:
  struct Seeds {
    const FaceField* example = nullptr;  ///< The matched patches, on the fine grid.
    float example_share = 0;             ///< The rest of the seeds is noise,
    float noise_speed = 0;               ///< whose components reach this many fine cells per frame.
    std::uint64_t noise_key = 0;
    /// The detail is raised toward this multiple of the seeds' speed, by position on the fine grid.
    FunctionRef<float(vec3)> level;
    float rate = 0;  ///< This share of the missing speed is added.
  };

  explicit Seeding(const Grid& fine);

  /// `octaves` are those of `detail`.
  void add(const Seeds& seeds, const VelocityPyramid& octaves, FaceField& detail);

 private:
  void mix_seeds(const Seeds& seeds);
  Field local_energy(const FaceField& velocity);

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
