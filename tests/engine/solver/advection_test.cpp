#include "solver/advection.hpp"

#include <glm/geometric.hpp>

#include "support/fields.hpp"
#include "support/sampling.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Advecting);

Field advected(const Field& from, const FaceField& velocity, const AdvectionOptions& options) {
  Field scratch(from.grid(), from.stagger());
  Field to(from.grid(), from.stagger());
  advect(from, velocity, Region(from.grid().all_samples()), options, scratch, to);
  return to;
}

/// Both schemes as the textbooks give them, between closed sides.
Field reference(const Field& from, const FaceField& velocity, Advection scheme) {
  const Grid& grid = from.grid();
  const int stagger = from.stagger();
  Field first =
      field_of(grid, [&](vec3 p) { return sample(from, p - sample(velocity, p)); }, stagger);
  if (scheme == Advection::semi_lagrangian) return first;

  const vec3 origin = position_of(ivec3(0), stagger);
  const vec3 last(from.samples().hi - 1);
  const auto corrected = [&](vec3 p) {
    const vec3 ahead = p + sample(velocity, p);
    const bool stays = glm::clamp(ahead - origin, vec3(0), last) == ahead - origin;
    const float value =
        sample(first, p) + (stays ? (sample(from, p) - sample(first, ahead)) / 2 : 0);
    const vec3 behind = glm::clamp(p - sample(velocity, p) - origin, vec3(0), last);
    const ivec3 base = glm::min(ivec3(behind), ivec3(last) - grid.each_axis(1));
    float least = from[base];
    float most = from[base];
    for_each_cell({base, base + grid.each_axis(2, 1)}, [&](ivec3 corner) {
      least = std::min(least, from[corner]);
      most = std::max(most, from[corner]);
    });
    return std::clamp(value, least, most);
  };
  return field_of(grid, corrected, stagger);
}

TEST_P(Advecting, AgreesWithThePlainReference) {
  const Grid grid = grid_of(37, 9, 6);
  Dice dice(1);
  // The rough flow takes the kernel's gathers and the smooth one its plain loads. Sixteenths of a
  // cell add up exactly, so rounding cannot put a point in another cell than the reference's.
  FaceField rough =
      faces_of(grid, [&](vec3) { return vec3(static_cast<float>(dice.whole(-40, 40)) / 16); });
  FaceField smooth = faces_of(grid, [](vec3 p) { return vec3(p.x / 16 - 1, 0.75F, -p.y / 8); });
  for (FaceField* velocity : {&rough, &smooth}) {
    // At a side, the mean of the faces around a face reaches into the ghosts; keep those faces
    // still.
    for (Field& u : *velocity) {
      const Box inner = grid.cells().grown(grid.each_axis(-1));
      for_each_cell(u.samples(), [&](ivec3 p) { u[p] = inner.contains(p) ? u[p] : 0; });
    }
    for (int stagger = centred; stagger < dim(); ++stagger) {
      const Field from = dice.field(grid, -1, 1, stagger);
      for (const Advection scheme : {Advection::semi_lagrangian, Advection::maccormack}) {
        const Field expected = reference(from, *velocity, scheme);
        on_each_instruction_set([&] {
          EXPECT_LT(largest_difference(advected(from, *velocity, {.scheme = scheme}), expected),
                    2e-5);
        });
      }
    }
  }
}

/// The mean error after a smooth front has crossed an eighth of a grid refined `n` times.
double front_error(int dim, int n, Advection scheme) {
  const Grid grid(dim, ivec3(16, 14, 12) * n);
  const vec3 speed = vec3(0.5F, 0.3F, -0.4F) * vec3(grid.each_axis(1));
  const auto scale = static_cast<float>(n);
  const auto front = [&](vec3 p) {
    return std::tanh(glm::dot((p - vec3(grid.size()) / 2.0F) / scale, vec3(0.4F, 0.3F, -0.2F)));
  };
  const FaceField velocity = faces_of(grid, [&](vec3) { return speed; });
  Field field = field_of(grid, front);
  const int steps = 4 * n;
  for (int step = 0; step < steps; ++step) field = advected(field, velocity, {.scheme = scheme});

  const Box inner = grid.cells().grown(grid.each_axis(-4 * n));
  double error = 0;
  for_each_cell(inner, [&](ivec3 p) {
    error += std::abs(field[p] - front(position_of(p) - static_cast<float>(steps) * speed));
  });
  return error / static_cast<double>(inner.volume());
}

TEST_P(Advecting, ConvergesAtItsOrder) {
  const auto order = [](Advection scheme) {
    return std::log2(front_error(dim(), 2, scheme) / front_error(dim(), 4, scheme));
  };
  EXPECT_NEAR(order(Advection::semi_lagrangian), 1, 0.1);
  EXPECT_NEAR(order(Advection::maccormack), 2, 0.15);
}

TEST_P(Advecting, MakesNoNewExtremes) {
  const Grid grid = grid_of(20, 13, 7);
  Dice dice(2);
  const Field result = advected(dice.field(grid, 2, 3), dice.faces(grid, 4), {});
  for_each_cell(grid.cells(), [&](ivec3 p) { ASSERT_TRUE(result[p] >= 2 && result[p] <= 3); });
}

TEST_P(Advecting, BringsInCleanAirThroughEachOpenSide) {
  const Grid grid = grid_of(9, 7, 5);
  const Field full = field_of(grid, [](vec3) { return 1.0F; });
  for (int side = 0; side < 2 * dim(); ++side) {
    const int axis = side / 2;
    const vec3 inwards = vec3(unit(axis)) * (side % 2 == 0 ? 2.0F : -2.0F);
    const FaceField velocity = faces_of(grid, [&](vec3) { return inwards; });
    AdvectionOptions options;
    EXPECT_EQ(total(advected(full, velocity, options)), total(full));
    options.open[axis][side % 2] = true;
    EXPECT_NEAR(total(advected(full, velocity, options)),
                total(full) * (1 - 2.0 / grid.size()[axis]), 1e-3);
  }
}

TEST_P(Advecting, DecaysTowardsTheAmbientValue) {
  const Grid grid = grid_of(9, 7, 5);
  const Field u = field_of(grid, [](vec3) { return 4.0F; }, 1);
  const Field result = advected(u, FaceField(grid), {.retention = 0.75F, .ambient = {0, 8, 0}});
  EXPECT_EQ(largest_difference(result, field_of(grid, [](vec3) { return 5.0F; }, 1)), 0);
}

}  // namespace
}  // namespace billow
