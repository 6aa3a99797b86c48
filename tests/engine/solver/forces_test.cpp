#include "solver/forces.hpp"

#include <glm/geometric.hpp>

#include "support/fields.hpp"
#include "support/sampling.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Forces);

/// Fedkiw's N × ω at a cell's centre, with 3D vectors in 2D too.
vec3 reference_force(const FaceField& u, ivec3 cell) {
  const auto slope = [&](const auto& value, ivec3 at, int axis) {
    return (value(at + unit(axis)) - value(at - unit(axis))) * (axis < u.dim() ? 0.5F : 0.0F);
  };
  const auto velocity = [&](ivec3 at) { return sample(u, position_of(at)); };
  const auto curl = [&](ivec3 at) {
    const std::array d{slope(velocity, at, 0), slope(velocity, at, 1), slope(velocity, at, 2)};
    return vec3(d[1].z - d[2].y, d[2].x - d[0].z, d[0].y - d[1].x);
  };
  const auto size = [&](ivec3 at) { return glm::length(curl(at)); };
  const vec3 uphill(slope(size, cell, 0), slope(size, cell, 1), slope(size, cell, 2));
  return glm::cross(glm::normalize(uphill), curl(cell));
}

TEST_P(Forces, ConfinementAgreesWithThePlainReference) {
  const Grid grid = grid_of(27, 23, 8);
  const FaceField start = Dice(1).faces(grid, 1);
  const Box forced = grid.cells().grown(grid.each_axis(-2));
  FaceField expected = copy_of(start);
  for (Field& u : expected) {
    const ivec3 e = unit(u.stagger());
    for_each_cell({forced.lo + e, forced.hi}, [&](ivec3 p) {
      u[p] += 0.3F * (reference_force(start, p) + reference_force(start, p - e))[u.stagger()] / 2;
    });
  }
  on_each_instruction_set([&] {
    FaceField velocity = copy_of(start);
    const ScratchPool pool;
    pool.reserve(grid, grid.dim() + 1);
    confine_vorticity(0.3F, Region(grid.all_samples()), velocity, pool, velocity);
    EXPECT_LT(largest_difference(velocity, expected), 1e-4);
  });
}

TEST_P(Forces, BuoyancyPushesTheFacesOfSmoke) {
  const Grid grid = grid_of(19, 6, 5);
  const ivec3 cell = grid.each_axis(2) + ivec3(15, 0, 0);
  Field density(grid);
  density[cell] = 2;
  const vec3 lift(0.25F, 1, -0.5F);
  on_each_instruction_set([&] {
    FaceField velocity(grid);
    add_buoyancy(density, lift, Region(grid.all_samples()), velocity);
    for (const Field& u : velocity) {
      EXPECT_EQ(u[cell], lift[u.stagger()]);
      EXPECT_EQ(u[cell + unit(u.stagger())], lift[u.stagger()]);
      EXPECT_EQ(total(u), 2 * lift[u.stagger()]);
    }
  });
}

}  // namespace
}  // namespace billow
