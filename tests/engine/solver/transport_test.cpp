#include "solver/transport.hpp"

#include "grid/extent.hpp"
#include "solver/smoke.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Transports);

/// Moves every scalar up by one cell, whatever the velocity.
class Lift final : public Transport {
 public:
  Lift() : Transport(Advection::maccormack, {}) {}
  void carry(const TransportStep& /*step*/, const CarriedScalar& scalar, Field& next) override {
    for_each_cell(scalar.region, [&](ivec3 cell) { next[cell] = scalar.values[cell - unit(1)]; });
  }
};

TEST_P(Transports, CanBeReplacedForTheDensityAndEveryChannel) {
  const Grid grid = grid_of(12, 24, 12);
  Smoke smoke(grid, {.emitters = {{.shape = Emitter::ball({0.5F, 0.1F, 0.5F}, 0.1F), .dye = 1}}});
  smoke.set_transport(std::make_unique<Lift>());
  const FaceField still(grid);
  std::vector<int> tops;
  for (int frame = 1; frame <= 6; ++frame) {
    smoke.prepare({.frame = frame}, {0, 1, 0});
    smoke.advance(still, {});
    for (const Channel& scalar : smoke.scalars())
      tops.push_back(bounds_above(scalar.values, 0).hi.y - frame);
  }
  EXPECT_EQ(tops, std::vector<int>(12, tops.front()));
}

}  // namespace
}  // namespace billow
