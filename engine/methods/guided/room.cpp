#include "methods/guided/room.hpp"

#include <algorithm>
#include <cmath>

#include "grid/calculus.hpp"
#include "grid/filter.hpp"

namespace billow {
namespace {

/// Smoke below the first of these shares of the peak is none, and smoke above the second is dense.
constexpr float trace_of_peak = 1e-4F;
constexpr float dense_of_peak = 0.1F;

/// Returns the magnitudes as shares of the largest.
Field shares_of_peak(const Field& values) {
  const float top = peak(values) + 1e-30F;
  Field shares(values.grid());
  for_each_cell(Region(values.samples()),
                [&](ivec3 cell) { shares[cell] = std::abs(values[cell]) / top; });
  return shares;
}

Field largest_nearby(const Field& values) {
  Field nearby = values.clone();
  dilate(nearby, 1);
  return nearby;
}

/// Whether `cell` shares a face with dense smoke, and hardly any air goes that way.
bool is_sealed(ivec3 cell, const Field& smoke, const FaceField& velocity) {
  constexpr float least_angle = 0.05F;  // Air that crosses a face at less than this only slides by.
  for (const Field& u : velocity) {
    const ivec3 step = unit(u.stagger());
    for (const int side : {-1, 1}) {
      const ivec3 beside = cell + side * step;
      if (!smoke.samples().contains(beside) || smoke[beside] <= dense_of_peak) continue;
      const float inflow = static_cast<float>(side) * u[side > 0 ? beside : cell];
      float fastest = 0;
      for (const Field& v : velocity)
        fastest = std::max({fastest, std::abs(v[beside]), std::abs(v[beside + unit(v.stagger())])});
      if (inflow <= least_angle * fastest) return true;
    }
  }
  return false;
}

}  // namespace

std::vector<ivec3> find_walls(const FlowFrame& target) {
  constexpr std::size_t most_walls_per_halo = 4;  // Fog lies on the floor with much of its outline.
  const Field smoke = shares_of_peak(target.density);
  const Field nearby = largest_nearby(smoke);
  std::vector<ivec3> walls;
  std::size_t beside_halo = 0;
  Field sealed(smoke.grid());
  for_each_cell(smoke.samples(), [&](ivec3 cell) {
    if (nearby[cell] <= trace_of_peak || smoke[cell] > trace_of_peak) return;
    if (nearby[cell] <= dense_of_peak) {
      ++beside_halo;
    } else {
      walls.push_back(cell);
      sealed[cell] = is_sealed(cell, smoke, target.velocity) ? 1 : 0;
    }
  });
  if (walls.size() >= most_walls_per_halo * beside_halo) return {};
  dilate(sealed, 1);  // The edges of an obstacle share no face with the smoke.
  std::erase_if(walls, [&](ivec3 cell) { return sealed[cell] == 0; });
  return walls;
}

Field room_for(const Field& values, std::span<const ivec3> walls) {
  const Field shares = shares_of_peak(values);
  Field room = largest_nearby(shares);
  for_each_cell(Region(room.samples()),
                [&](ivec3 cell) { room[cell] = room[cell] > trace_of_peak ? 1 : 0; });
  for (const ivec3 cell : walls) room[cell] = shares[cell] > trace_of_peak ? 1 : 0;
  return room;
}

}  // namespace billow
