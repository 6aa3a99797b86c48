#include "grid/downsample.hpp"
#include "grid/interpolation.hpp"
#include "grid/upsample.hpp"
#include "support/fields.hpp"
#include "support/sampling.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Resampling);

TEST_P(Resampling, UpsamplingLeavesNoDivergenceAtAnyFactor) {
  const FaceField coarse = Dice(1).divergence_free(grid_of(4, 3, 2));
  for (int factor = 2; factor <= 16; ++factor) {
    // The fine grid need not end where a coarse cell does.
    const Grid fine(dim(), coarse.grid().size() * factor + ivec3(factor - 1, 0, 1));
    EXPECT_LT(largest_divergence(upsampled(coarse, fine, factor)), 5e-5) << "factor " << factor;
  }
}

TEST_P(Resampling, UpsamplingIsExactOnALinearFieldAndScalesSpeeds) {
  const auto linear = [](vec3 p) { return vec3(p.x + 2 * p.y, 3 - p.y + p.x, p.z - p.y); };
  const FaceField coarse = faces_of(grid_of(5, 4, 3), linear);
  on_each_instruction_set([&] {
    for (const int factor : {3, 4}) {
      const Grid fine = coarse.grid().refined(factor);
      const auto scale = static_cast<float>(factor);
      for (const Field& u : upsampled(coarse, fine, factor)) {
        for_each_cell(fine.cells().grown(fine.each_axis(-factor / 2)), [&](ivec3 p) {
          ASSERT_NEAR(u[p], scale * linear(position_of(p, u.stagger()) / scale)[u.stagger()], 1e-4);
        });
      }
    }
  });
}

TEST_P(Resampling, UpsamplingKeepsAClosedSideClosed) {
  FaceField coarse = Dice(2).faces(grid_of(5, 4, 3), 1);
  const auto floor_of = [](const Grid& grid) {
    return Box{ivec3(0), {grid.size().x, 1, grid.size().z}};
  };
  for_each_cell(floor_of(coarse.grid()), [&](ivec3 p) { coarse[1][p] = 0; });
  const FaceField fine = upsampled(coarse, coarse.grid().refined(8), 8);
  for_each_cell(floor_of(fine.grid()), [&](ivec3 p) { ASSERT_NEAR(fine[1][p], 0, 1e-6); });
}

TEST_P(Resampling, CellValuesAreInterpolatedLinearly) {
  const Field coarse = Dice(3).field(grid_of(7, 4, 3), 0, 1);
  on_each_instruction_set([&] {
    for (const int factor : {2, 5}) {
      const Grid grid = coarse.grid().refined(factor);
      Upsampler upsampler(coarse.grid(), grid, factor, centred);
      upsampler.load(coarse);
      Field fine(grid);
      for_each_row(grid.cells(), [&](ivec3 p) { upsampler.read({p, grid.size().x}, &fine[p]); });
      const Field expected =
          field_of(grid, [&](vec3 p) { return sample(coarse, p / static_cast<float>(factor)); });
      EXPECT_LT(largest_difference(fine, expected), 1e-5);
    }
  });
}

TEST_P(Resampling, DownsamplingKeepsMassAndLeavesNoDivergence) {
  const Grid fine = grid_of(15, 9, 6);
  const Field density = Dice(4).field(fine, 0, 1);
  Field coarse_density(fine.coarsened(3));
  downsample(density, 3, coarse_density);
  EXPECT_NEAR(total(coarse_density) * std::pow(3, dim()), total(density), 1e-3);

  FaceField coarse(fine.coarsened(3));
  downsample(Dice(5).divergence_free(fine), 3, coarse);
  EXPECT_LT(largest_divergence(coarse), 1e-6);
  downsample(faces_of(fine, [](vec3) { return vec3(6); }), 3, coarse);
  EXPECT_LT(largest_difference(coarse, faces_of(coarse.grid(), [](vec3) { return vec3(2); })),
            1e-6);
}

TEST_P(Resampling, ARowOfPointsIsInterpolatedAsEachPointIs) {
  Dice dice(5);
  for (int trial = 0; trial < 40; ++trial) {
    const Field field = dice.field(grid_of(9, 5, 4), -1, 1, dice.whole(centred, dim() - 1));
    const vec3 first(dice.real(-2, 9), dice.real(-1, 7), dice.real(-1, 6));
    const float spacing = dice.real(0.1F, 1);
    std::vector<float> row(dice.whole(1, 20));
    interpolate_along_x(field, first, spacing, row);
    for (float x = 0; const float value : row)
      ASSERT_NEAR(value, sample(field, first + vec3(spacing * x++, 0, 0)), 1e-5);
  }
}

}  // namespace
}  // namespace billow
