#pragma once

#include <span>
#include <vector>

#include "solver/scene.hpp"
#include "solver/solid.hpp"

namespace billow {

/// A scene's zones on one grid at one frame: the factor on the detail, by place.
class ZoneWeights {
 public:
  ZoneWeights() = default;
  ZoneWeights(const Scene& scene, const Grid& grid, int frame);

  bool empty() const { return zones_.empty(); }
  float at(vec3 position) const;
  void apply(const Region& region, std::span<Field> fields) const;

 private:
  struct Placed {
    Solid shape;
    float weight;
    float feather;
  };

  std::vector<Placed> zones_;
};

}  // namespace billow
