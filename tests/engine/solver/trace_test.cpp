#include "solver/trace.hpp"

#include <glm/geometric.hpp>
#include <numbers>

#include "support/fields.hpp"
#include "support/sampling.hpp"

namespace billow {
namespace {

IN_2D_AND_3D(Tracing);

Trace trace_of(const FaceField& velocity, float duration = 1) {
  const ScratchPool pool;
  pool.reserve(velocity.grid(), 2 * velocity.dim() + 1);
  return {velocity, duration, Region(velocity.grid().all_samples()), pool};
}

Field carried(const Trace& trace, const Field& from, Advection scheme) {
  Field to(from.grid(), from.stagger());
  trace.carry(from, Region(from.grid().all_samples()), {.scheme = scheme}, to);
  return to;
}

TEST_P(Tracing, FollowsThePlainMidpointRule) {
  const FaceField velocity = Dice(1).faces(grid_of(37, 9, 6), 4);
  on_each_instruction_set([&] {
    const Trace trace = trace_of(velocity, 0.75F);
    for_each_cell(velocity.grid().cells(), [&](ivec3 cell) {
      const vec3 midpoint = position_of(cell) - 0.375F * sample(velocity, position_of(cell));
      ASSERT_LT(glm::distance(trace.way_to(cell), 0.75F * sample(velocity, midpoint)), 1e-4);
    });
  });
}

TEST_P(Tracing, StaysOnACircleWhereAStraightStepWouldLeaveIt) {
  constexpr float angle = 0.4F;
  const vec3 axis(24, 24, 0);
  const Trace trace = trace_of(faces_of(
      grid_of(48, 48, 3), [&](vec3 p) { return angle * vec3(axis.y - p.y, p.x - axis.x, 0); }));
  const ivec3 cell(40, 24, 0);
  const auto radius = [&](vec3 p) { return std::hypot(p.x - axis.x, p.y - axis.y); };
  const vec3 end = position_of(cell);
  // The midpoint rule gains angle⁴ / 8 of the radius, and a straight step angle² / 2.
  EXPECT_NEAR(radius(end - trace.way_to(cell)) / radius(end), 1 + std::pow(angle, 4) / 8, 1e-4);
}

TEST_P(Tracing, KnowsTheBlurOfAParabolaExactly) {
  const Grid grid = grid_of(29, 14, 12);
  const vec3 wind(2.5F, -1.25F, dim() == 3 ? 0.5F : 0);
  const FaceField velocity = faces_of(grid, [&](vec3) { return wind; });
  const auto bowl = [](vec3 p) { return glm::dot(p, p) / 64; };
  const vec3 fraction = glm::fract(wind);
  const float blur = glm::dot(fraction, 1.0F - fraction) / 64;
  for (int stagger = centred; stagger < dim(); ++stagger) {
    const Field from = field_of(grid, bowl, stagger);
    on_each_instruction_set([&] {
      const Trace trace = trace_of(velocity);
      const Field sharp = carried(trace, from, Advection::maccormack);
      const Field soft = carried(trace, from, Advection::semi_lagrangian);
      for_each_cell(grid.cells().grown(grid.each_axis(-5)), [&](ivec3 p) {
        const float exact = bowl(position_of(p, stagger) - wind);
        ASSERT_NEAR(sharp[p], soft[p] - Trace::sharpening * blur, 1e-4);
        ASSERT_NEAR(soft[p], exact + blur, 1e-4);
      });
    });
  }
}

TEST_P(Tracing, ManyShortStepsAddNoEnergyToAWaveAndTakeLittle) {
  constexpr int wavelength = 16;
  const Grid grid = grid_of(5 * wavelength, 3, 3);
  const Trace trace = trace_of(faces_of(grid, [](vec3) { return vec3(0.1F, 0, 0); }));
  Field wave = field_of(
      grid, [](vec3 p) { return std::sin(2 * std::numbers::pi_v<float> * p.x / wavelength); });
  for (int step = 0; step < 100; ++step) wave = carried(trace, wave, Advection::maccormack);
  float squares = 0;
  for (ivec3 cell(2 * wavelength, 1, 0); cell.x < 4 * wavelength; ++cell.x)
    squares += wave[cell] * wave[cell];
  // Linear interpolation alone leaves a quarter, and the limiter clips the crests a little.
  const double unlimited = std::pow(0.25, 1 - Trace::sharpening_if_short);
  EXPECT_LT(squares / wavelength, unlimited);
  EXPECT_GT(squares / wavelength, 0.9 * unlimited);
}

TEST_P(Tracing, MakesNoNewExtreme) {
  const Grid grid = grid_of(37, 9, 6);
  Dice dice(2);
  const Trace trace = trace_of(dice.faces(grid, 7));
  const Field to = carried(trace, dice.field(grid, 2, 3), Advection::maccormack);
  for_each_cell(grid.cells(), [&](ivec3 cell) { ASSERT_NEAR(to[cell], 2.5, 0.5); });
}

TEST_P(Tracing, LengthensACurvedMapExactlyAndCarriesOtherFieldsLinearly) {
  const Grid grid = grid_of(29, 14, 12);
  const vec3 wind(2.5F, -1.25F, dim() == 3 ? 0.5F : 0);
  const auto bowl = [](vec3 p) { return glm::dot(p, p) / 64; };
  const Field marks = Dice(3).field(grid, 0, 1);
  std::vector<Field> map(dim());
  for (Field& displacement : map) displacement = field_of(grid, bowl);
  map.push_back(marks.clone());
  trace_of(faces_of(grid, [&](vec3) { return wind; })).extend_map(Region(grid.cells()), map);
  for_each_cell(grid.cells().grown(grid.each_axis(-5)), [&](ivec3 cell) {
    const vec3 origin = position_of(cell) - wind;
    for (int axis = 0; axis < dim(); ++axis)
      ASSERT_NEAR(map[axis][cell], bowl(origin) - wind[axis], 1e-4);
    ASSERT_NEAR(map.back()[cell], sample(marks, origin), 1e-5);
  });
}

}  // namespace
}  // namespace billow
