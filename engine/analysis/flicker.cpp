#include "analysis/flicker.hpp"

#include <cmath>
#include <vector>

#include "grid/calculus.hpp"
#include "methods/patches/bands.hpp"
#include "solver/advection.hpp"

namespace billow {

FaceField carried_by(const FaceField& flow, const FaceField& detail) {
  FaceField carried(flow.grid());
  advect(detail, flow, Region(flow.grid().all_samples()), {.scheme = Advection::semi_lagrangian},
         carried, carried);
  return carried;
}

double flicker_of(const FaceField& detail, const FaceField& carried, std::span<const ivec3> cells) {
  double energy = 0;
  double change = 0;
  for (const Field& u : detail) {
    for (const ivec3 cell : cells) {
      energy += std::pow(u[cell], 2);
      change += std::pow(u[cell] - carried[u.stagger()][cell], 2);
    }
  }
  return energy > 0 ? std::sqrt(change / energy) : 0;
}

std::optional<double> flicker_between(const FaceField& earlier, const FaceField& velocity,
                                      const Field& density) {
  constexpr int coarse_cell = 4;
  const Grid& grid = velocity.grid();
  const float faint = 0.02F * peak(density);
  std::vector<ivec3> cells;
  for_each_cell(grid.cells().grown(grid.each_axis(-1)), [&](ivec3 cell) {
    if (density[cell] > faint) cells.push_back(cell);
  });
  if (cells.empty()) return std::nullopt;

  SourceBands bands(grid, std::min(coarse_cell, grid.shortest_side()));
  bands.update({.number = 1, .density = density, .velocity = earlier}, {});
  const FaceField carried = carried_by(bands.low(), bands.high());
  bands.update({.number = 2, .density = density, .velocity = velocity}, {});
  return flicker_of(bands.high(), carried, cells);
}

}  // namespace billow
