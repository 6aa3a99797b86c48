#include "import/detect/motion_estimator.hpp"

#include <cmath>
#include <glm/geometric.hpp>
#include <numeric>

#include "grid/calculus.hpp"
#include "grid/downsample.hpp"
#include "grid/extent.hpp"
#include "grid/filter.hpp"
#include "grid/upsample.hpp"

namespace billow {
namespace {

template <class Vector>
auto largest_of(const Vector& v) {
  return std::max({v.x, v.y, v.z});
}

/// Calls `visit(axis, face)` for every face, in parallel.
template <class Visit>
void for_each_face(const Grid& grid, const Visit& visit) {
  for (int axis = 0; axis < grid.dim(); ++axis)
    for_each_cell(Region(grid.samples(axis)), [&](ivec3 face) { visit(axis, face); });
}

double inner_product(const FaceField& a, const FaceField& b) {
  double sum = 0;
  for (int axis = 0; axis < a.dim(); ++axis) {
    sum += Region(a[axis].samples()).fold<double>([&](const Span& row) {
      return std::inner_product(&a[axis][row.start], &a[axis][row.start] + row.length,
                                &b[axis][row.start], 0.0F);
    });
  }
  return sum;
}

/// Sets `a` to `keep * a + add * b`.
void combine(FaceField& a, double keep, double add, const FaceField& b) {
  for_each_face(a.grid(), [&, of_a = static_cast<float>(keep), of_b = static_cast<float>(add)](
                              int axis, ivec3 face) {
    a[axis][face] = of_a * a[axis][face] + of_b * b[axis][face];
  });
}

/// The energy of optical flow, made linear around one velocity. It is the sum over the cells of
/// (gradient · velocity − wanted)², plus a penalty on the velocity's roughness.
class FlowEnergy {
 public:
  FlowEnergy(const Field& before, const Field& after, const FaceField& around)
      : cells_(before.samples()), gradient_(before.grid()), wanted_(before.grid()) {
    // Both frames are advected half a step toward each other, so that they blur alike.
    const Grid& grid = before.grid();
    Field mean(grid);
    for_each_cell(cells_, [&](ivec3 cell) {
      const vec3 half_step = velocity_at_centre(around, cell) / 2.0F;
      const float from = interpolate(before, position_of(cell) - half_step);
      const float to = interpolate(after, position_of(cell) + half_step);
      mean[cell] = (from + to) / 2;
      wanted_[cell] = from - to;
    });
    vec3 drift(0);
    for_each_cell(grid.cells(),
                  [&](ivec3 cell) { drift += mean[cell] * velocity_at_centre(around, cell); });
    drift /= glm::length(drift) + 1e-20F;

    for_each_cell(cells_, [&](ivec3 cell) {
      vec3 slope(0);
      for (int axis = 0; axis < grid.dim(); ++axis)
        slope[axis] = (mean[grid.cells().nearest(cell + unit(axis))] -
                       mean[grid.cells().nearest(cell - unit(axis))]) /
                      2;

      // An edge that stands still and faces upstream is an emitter's, and air flows in through it.
      const float steepness = glm::length(slope) + 1e-20F;
      constexpr float still = 0.2F;   // In cells per frame.
      constexpr float facing = 0.3F;  // This is a cosine.
      const float emitter =
          glm::smoothstep(0.0F, facing, glm::dot(slope, drift) / steepness) *
          (1 - glm::smoothstep(0.0F, still, (before[cell] - after[cell]) / steepness));
      // Faint edges count nearly as much as strong ones. A change that no short step explains is
      // emission or decay, and counts little.
      constexpr float faintest_slope = 0.1F;
      const float weight =
          (1 - emitter) / std::sqrt(glm::dot(slope, slope) + faintest_slope * faintest_slope +
                                    wanted_[cell] * wanted_[cell]);
      wanted_[cell] = weight * (wanted_[cell] + glm::dot(slope, velocity_at_centre(around, cell)));
      for (int axis = 0; axis < grid.dim(); ++axis) gradient_[axis][cell] = weight * slope[axis];
    });
  }

  /// Returns half the energy's gradient at `u`. With `wanted_share` 0, that is its matrix times
  /// `u`.
  FaceField gradient_at(const FaceField& u, float wanted_share) const {
    constexpr float smoothness = 0.04F;
    constexpr float drag = 0.001F;
    const Grid& grid = u.grid();
    Field errors(grid);
    for_each_cell(cells_, [&](ivec3 cell) {
      float error = -wanted_share * wanted_[cell];
      for (int axis = 0; axis < grid.dim(); ++axis)
        error += gradient_[axis][cell] * (u[axis][cell] + u[axis][cell + unit(axis)]) / 2;
      errors[cell] = error;
    });
    FaceField result(grid);
    for_each_face(grid, [&](int axis, ivec3 face) {
      const Field& own = u[axis];
      const ivec3 behind = face - unit(axis);
      float roughness = 0;
      for (int along = 0; along < grid.dim(); ++along)
        roughness += 2 * own[face] - own[face - unit(along)] - own[face + unit(along)];
      result[axis][face] =
          (gradient_[axis][face] * errors[face] + gradient_[axis][behind] * errors[behind]) / 2 +
          smoothness * roughness + drag * own[face];
    });
    return result;
  }

 private:
  Region cells_;
  FaceField gradient_;  ///< It is the density's, weighted, and lies at the centres of the cells.
  Field wanted_;
};

}  // namespace

MotionEstimator::MotionEstimator(const Grid& grid) : grid_(grid) {
  // Finer motion than this is beyond what the density shows, and the methods add their own.
  constexpr std::int64_t most_cells = 300'000;
  constexpr int coarsest_side = 12;
  const auto coarsened = [&](int factor) {
    return Grid(grid.dim(), (grid.size() + factor - 1) / factor);
  };
  while (coarsened(factor_).cells().volume() > most_cells) factor_ *= 2;
  int coarsest = factor_;
  while (largest_of(coarsened(coarsest).size()) > coarsest_side &&
         coarsened(coarsest).shortest_side() > 3)
    coarsest *= 2;
  for (int factor = factor_; factor <= coarsest; factor *= 2)
    levels_.emplace_back(coarsened(coarsest).refined(coarsest / factor));
}

FaceField MotionEstimator::between(const Array& before, const Array& after) {
  const float top = std::max(std::ranges::max(before.values), std::ranges::max(after.values));
  if (top <= 0) return FaceField(grid_);
  const float weight = 1 / (top * static_cast<float>(std::pow(factor_, grid_.dim())));
  for (const auto& [array, member] :
       {std::pair{&before, &Level::before}, {&after, &Level::after}}) {
    Field& finest = levels_.front().*member;
    finest.fill(0);
    for_each_cell({ivec3(0), finest.grid().size() * grid_.each_axis(factor_, 1)},
                  [&, values = array](ivec3 cell) {
                    finest[cell / factor_] += weight * *values->at(grid_.cells().nearest(cell));
                  });
    for (std::size_t i = 1; i < levels_.size(); ++i)
      downsample(levels_[i - 1].*member, 2, levels_[i].*member);
    for (Level& level : levels_) smooth(level.*member, 0.5F);
  }

  FaceField velocity(levels_.back().before.grid());
  for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
    if (level != levels_.rbegin()) velocity = upsampled(velocity, level->before.grid(), 2);
    refine(*level, velocity);
  }
  if (factor_ > 1) return upsampled(velocity, grid_, factor_);
  FaceField part(grid_);
  for (Field& faces : part) copy_overlap(velocity[faces.stagger()], ivec3(0), faces);
  return part;
}

/// Lowers the energy by conjugate gradients, whose directions are projected to have no divergence.
void MotionEstimator::refine(Level& level, FaceField& velocity) {
  constexpr int warps = 2;
  constexpr int iterations = 7;
  constexpr float relative_tolerance = 1e-3F;
  const Region faces(velocity.grid().all_samples());
  level.pressure.restrict_to(Region(velocity.grid().cells()));
  const auto project = [&](FaceField& field) {
    level.pressure.project_within(field, {},
                                  relative_tolerance * largest_of(peak(field, faces)) + 1e-20F);
  };
  for (int warp = 0; warp < warps; ++warp) {
    const FlowEnergy energy(level.before, level.after, velocity);
    FaceField gradient = energy.gradient_at(velocity, 1);
    FaceField direction(velocity.grid());
    double last_square = 1;
    for (int iteration = 0; iteration < iterations; ++iteration) {
      project(gradient);
      const double square = inner_product(gradient, gradient);
      if (square < 1e-12) break;
      combine(direction, square / last_square, -1, gradient);
      last_square = square;
      const FaceField change = energy.gradient_at(direction, 0);
      const double length = square / inner_product(direction, change);
      combine(velocity, 1, length, direction);
      combine(gradient, 1, length, change);
    }
  }
  project(velocity);
}

}  // namespace billow
