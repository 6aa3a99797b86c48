#include "import/play/in_between.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <glm/geometric.hpp>
#include <numbers>
#include <vector>

#include "core/parallel.hpp"
#include "grid/calculus.hpp"
#include "grid/cubic.hpp"
#include "grid/extent.hpp"
#include "grid/filter.hpp"
#include "grid/interpolation.hpp"
#include "grid/tiles.hpp"

namespace billow {
namespace {

/// The paths of the smoke from one frame to the next, on a box around it. Each is a straight line
/// through a cell of the frame in between.
class Paths {
 public:
  Paths(const StoredFlow& before, const StoredFlow& after, float share, const TileMap& tiles)
      : share_(share), tiles_(tiles) {
    const Grid& grid = tiles.grid();
    tiles.cover(ivec3(0), grid.cells(), cells_);
    for (Field& component : travel_) component = Field(grid);
    // A frame's velocity has brought its smoke there, so a path has the one at its end.
    for_each_cell(cells_, [&](ivec3 cell) {
      vec3 travel = velocity_at_centre(after.velocity, cell);
      for (int pass = 0; pass < 2; ++pass)
        travel = interpolate(after.velocity, position_of(cell) + (1 - share) * travel);
      for (int axis = 0; axis < 3; ++axis) travel_[axis][cell] = travel[axis];
    });
    for (int pass = 0; pass < 2; ++pass) align(before.density, after.density);
  }

  const Region& cells() const { return cells_; }
  vec3 travel(ivec3 cell) const { return {travel_[0][cell], travel_[1][cell], travel_[2][cell]}; }
  vec3 start(ivec3 cell) const { return position_of(cell) - share_ * travel(cell); }
  vec3 end(ivec3 cell) const { return position_of(cell) + (1 - share_) * travel(cell); }

  /// Replaces the values of `blended` on the paths with those that are carried there.
  void carry(const Field& before, const Field& after, ivec3 origin, Field& blended) const;

 private:
  void align(const Field& before, const Field& after);

  float share_;
  const TileMap& tiles_;
  Region cells_;
  std::array<Field, 3> travel_;
};

/// One velocity cannot tell all that happened in a frame, and what it leaves out would show as
/// double edges. So the paths are bent until they join like densities (Thirion 1998).
void Paths::align(const Field& before, const Field& after) {
  const Grid& grid = tiles_.grid();
  Field means(grid);
  Field gaps(grid);
  for_each_cell(cells_, [&](ivec3 cell) {
    const float from = interpolate(before, start(cell));
    const float to = interpolate(after, end(cell));
    means[cell] = (from + to) / 2;
    gaps[cell] = from - to;
  });
  std::array sums{Field(grid), Field(grid), Field(grid), Field(grid)};
  for_each_cell(cells_, [&](ivec3 cell) {
    for (int axis = 0; axis < grid.dim(); ++axis) {
      const float slope = (means[cell + unit(axis)] - means[cell - unit(axis)]) / 2;
      sums[axis][cell] = slope * gaps[cell];
      sums[3][cell] += slope * slope;
    }
  });
  constexpr std::array<Tap, 5> nearby{
      {{-2, 0.14F}, {-1, 0.23F}, {0, 0.26F}, {1, 0.23F}, {2, 0.14F}}};
  for (Field& sum : sums) filter(sum, nearby);
  const float faintest_slope = 0.01F * peak(after) + 1e-15F;
  for_each_cell(cells_, [&](ivec3 cell) {
    for (int axis = 0; axis < grid.dim(); ++axis)
      travel_[axis][cell] += std::clamp(
          sums[axis][cell] / (sums[3][cell] + faintest_slope * faintest_slope), -2.0F, 2.0F);
  });
}

/// Returns the coefficients of the cubic B-spline that passes through the samples (Unser 1999). It
/// blurs far less between them than a Catmull-Rom spline does.
Field spline_through(const Field& samples) {
  constexpr int reach = 4;
  const float pole = std::numbers::sqrt3_v<float> - 2;
  std::vector<Tap> taps;
  float sum = 0;
  for (int offset = -reach; offset <= reach; ++offset)
    sum +=
        taps.emplace_back(Tap{offset, std::pow(pole, static_cast<float>(std::abs(offset)))}).weight;
  for (Tap& tap : taps) tap.weight /= sum;
  Field coefficients = samples.clone();
  filter(coefficients, taps);
  return coefficients;
}

/// Returns the `CubicSamples` blur with which to read such a spline at `place`. Midway between two
/// samples the B-spline still damps waves of three cells by an eighth, which this gives back.
float blur_at(float place) {
  constexpr float narrowing = 0.25F;
  const float between = place - std::floor(place);
  return 1 - narrowing * 4 * between * (1 - between);
}

void Paths::carry(const Field& before, const Field& after, ivec3 origin, Field& blended) const {
  const Grid& grid = tiles_.grid();
  const float top = std::max(peak(before), peak(after));
  if (top == 0) return;
  const std::array splines{spline_through(before), spline_through(after)};
  const ivec3 counts = tiles_.tiles().hi;
  parallel_for(tiles_.count(), 4, [&](int index) {
    const ivec3 tile(index % counts.x, index / counts.x % counts.y, index / counts.x / counts.y);
    if (!tiles_.is_on(tile)) return;
    const Box box = tiles_.cells_of(tile).clipped(grid.cells());
    for (const int side : {0, 1}) {
      const auto place_of = [&](ivec3 cell) { return side == 0 ? start(cell) : end(cell); };
      std::array<TileValues, 3> places{};
      std::array<TileValues, 3> blurs{};
      int count = 0;
      for_each_cell(box, [&](ivec3 cell) {
        const vec3 place = place_of(cell) - 0.5F;
        for (int axis = 0; axis < 3; ++axis) {
          places[axis][count] = place[axis];
          blurs[axis][count] = blur_at(place[axis]);
        }
        ++count;
      });
      TileValues values;
      CubicSamples(grid, tile_volume(grid.dim()), places, &blurs).read(splines[side], values);
      count = 0;
      for_each_cell(box, [&](ivec3 cell) {
        // A spline rings beside an edge. That must neither make smoke in clear air nor change a
        // sign.
        const float linear = interpolate(side == 0 ? before : after, place_of(cell));
        const float value = std::clamp(values[count++], std::max(std::min(2 * linear, 0.0F), -top),
                                       std::min(std::max(2 * linear, 0.0F), top));
        float& sum = blended[cell + origin];
        sum = side == 0 ? (1 - share_) * value : sum + share_ * value;
      });
    }
  });
}

void write_mix(const Field& before, const Field& after, float share, Field& mixed) {
  for_each_cell(Region(mixed.samples()),
                [&](ivec3 p) { mixed[p] = before[p] + share * (after[p] - before[p]); });
}

}  // namespace

void write_in_between(const FlowFrame& before, const FlowFrame& after, float share,
                      StoredFlow& between) {
  const Grid& grid = after.density.grid();
  const std::size_t scalars = 1 + after.channels.size();
  const auto scalar_between = [&](std::size_t index) -> Field& {
    return index == 0 ? between.density : between.channels[index - 1].values;
  };
  Box box;
  for (std::size_t index = 0; index < scalars; ++index) {
    write_mix(before.scalar(index), after.scalar(index), share, scalar_between(index));
    box = united(box, bounds_above(scalar_between(index), 0));
  }
  for (Field& faces : between.velocity)
    write_mix(before.velocity[faces.stagger()], after.velocity[faces.stagger()], share, faces);
  if (box.empty()) return;

  constexpr int room_for_filters = 4;
  box = box.grown(grid.each_axis(room_for_filters)).clipped(grid.cells());
  const StoredFlow from(before, box);
  const StoredFlow to(after, box);
  const Region all(to.density.samples());
  // Smoke in between is within half a frame's travel of where it is in one of the two.
  const int reach = static_cast<int>(glm::length(peak(to.velocity, all)) / 2) + 1;
  TileMap tiles(to.density.grid(), tile_side);
  for (std::size_t index = 0; index < scalars; ++index) {
    for (const StoredFlow* frame : {&from, &to})
      tiles.turn_on_above(frame->view().scalar(index), 0, all, reach);
  }

  const Paths paths(from, to, share, tiles);
  for (std::size_t index = 0; index < scalars; ++index)
    paths.carry(from.view().scalar(index), to.view().scalar(index), box.lo, scalar_between(index));
  for (Field& faces : between.velocity) {
    const int axis = faces.stagger();
    const vec3 to_face = -0.5F * vec3(unit(axis));
    for_each_cell(paths.cells(), [&](ivec3 cell) {
      faces[cell + box.lo] =
          glm::mix(interpolate(from.velocity[axis], paths.start(cell) + to_face),
                   interpolate(to.velocity[axis], paths.end(cell) + to_face), share);
    });
  }
}

}  // namespace billow
