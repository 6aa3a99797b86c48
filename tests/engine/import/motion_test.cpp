#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/volumes/npy.hpp"
#include "grid/calculus.hpp"
#include "grid/interpolation.hpp"
#include "import/detect/motion_estimator.hpp"
#include "import/play/imported_flow.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

IN_2D_AND_3D(EstimatedMotion);

TEST_P(EstimatedMotion, OfADriftingPuffIsItsDriftAndHasNoDivergence) {
  const Grid grid(dim(), {25, 31, 19});
  const vec3 centre = vec3(grid.size()) / 2.0F;
  const auto puff_at = [&](vec3 place) {
    return to_array(
        field_of(grid, [&](vec3 p) { return std::exp(-glm::dot(p - place, p - place) / 14); }));
  };
  MotionEstimator estimator(grid);
  for (vec3 drift : {vec3(0.5F, 0, 0), vec3(-1, 2.5F, 1)}) {
    if (dim() == 2) drift.z = 0;
    const FaceField velocity =
        estimator.between(puff_at(centre - drift / 2.0F), puff_at(centre + drift / 2.0F));
    EXPECT_LT(glm::distance(interpolate(velocity, centre), drift), 0.15F * glm::length(drift));
    for_each_cell(grid.cells(), [&](ivec3 cell) {
      ASSERT_NEAR(divergence_at(velocity, cell), 0, 2e-3 * glm::length(drift));
    });
  }
  EXPECT_EQ(to_array(estimator.between(puff_at(centre), puff_at(centre))), Array(grid, dim()));
}

TEST_P(EstimatedMotion, OfAPlumeResemblesItsVelocityInAnyOrderOfFrames) {
  const TemporaryFolder folder;
  const std::vector<StoredFrame> frames = record_plume(dim(), 4);
  write_as_uni(folder / "", frames);
  const auto sequence =
      std::make_shared<const Sequence>(ImportOptions{.path = folder / "", .velocity = "none"});
  EXPECT_THAT(finding(*sequence, "velocity"), HasSubstr("estimates"));
  ImportedFlow stepped(sequence, Playback::once);
  ImportedFlow skipped(sequence, Playback::once);
  for (int frame = 0; frame < 4; ++frame) stepped.advance();
  skipped.skip(4);
  const Array estimate = to_array(stepped.frame().velocity);
  EXPECT_EQ(to_array(skipped.frame().velocity), estimate);

  glm::dvec3 products(0);
  for (std::size_t i = 0; i < estimate.values.size(); ++i) {
    const double found = estimate.values[i];
    const double truth = frames[3].velocity.values[i];
    products += double{frames[3].density.values[i / dim()]} *
                glm::dvec3(found * truth, found * found, truth * truth);
  }
  EXPECT_GT(products.x / std::sqrt(products.y * products.z), 0.85);
  EXPECT_GT(std::sqrt(products.y / products.z), 0.5);
}

TEST(EstimatedMotionOnLargeGrids, IsFoundOnACoarserOne) {
  const Grid grid(2, {701, 603, 1});
  const auto puff_at = [&](float x) {
    return to_array(field_of(
        grid, [&](vec3 p) { return std::max(60 - glm::distance(p, {x, 300, 0.5F}), 0.0F); }));
  };
  const vec3 found =
      interpolate(MotionEstimator(grid).between(puff_at(345), puff_at(355)), {350, 300, 0.5F});
  EXPECT_LT(glm::distance(found, {10, 0, 0}), 1.5F);
}

TEST(VelocityAlone, ServesAsASourceAndNotAsATarget) {
  const TemporaryFolder folder;
  const std::vector<StoredFrame> frames = record_plume(2, 3);
  for (int index = 0; index < 3; ++index)
    write_npy(folder / fmt::format("x_{}.npy", index), frames[index].velocity);
  const StoredFrame frame =
      setup_of(importing(2, folder / "", /*as_source=*/true)).sequence(Role::source)->read(2);
  EXPECT_EQ(frame.velocity, frames[2].velocity);
  EXPECT_EQ(*frame.density.at({10, 8, 0}), 1);
  EXPECT_GT(std::ranges::count(frame.density.values, 0), 10);
  EXPECT_THAT(refusal([&] { importing(2, folder / ""); }),
              HasSubstr("a velocity alone serves as a source"));
}

}  // namespace
}  // namespace billow
