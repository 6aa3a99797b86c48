#pragma once

#include "grid/downsample.hpp"
#include "solver/flow.hpp"

namespace billow {

/// One frame of a fine flow, averaged onto a grid that is `factor` times coarser.
class DownsampledFrame {
 public:
  DownsampledFrame(const FlowFrame& fine, int factor)
      : number_(fine.number),
        density_(fine.density.grid().coarsened(factor)),
        velocity_(density_.grid()),
        solids_(fine.solids.begin(), fine.solids.end()) {
    downsample(fine.density, factor, density_);
    downsample(fine.velocity, factor, velocity_);
    const vec3 scale(density_.grid().each_axis(factor, 1));
    for (Solid& solid : solids_) {
      for (vec3* length : {&solid.centre, &solid.half, &solid.velocity}) *length /= scale;
    }
  }

  FlowFrame frame() const { return {number_, density_, velocity_, solids_}; }

 private:
  int number_;
  Field density_;
  FaceField velocity_;
  std::vector<Solid> solids_;
};

}  // namespace billow
