#include "methods/guided/buoyancy_fit.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include "grid/calculus.hpp"
#include "grid/filter.hpp"
#include "solver/advection.hpp"

namespace billow {

void BuoyancyFit::observe(const FaceField& before, const FlowFrame& flow, const Field& births) {
  const Grid& grid = before.grid();
  const Region samples(grid.all_samples());
  FaceField scratch(grid);
  FaceField change(grid);
  // Two half steps follow a curved path far better than one whole step.
  FaceField halfway(grid);
  advect(before, before, samples, {.duration = 0.5F}, scratch, halfway);
  advect(halfway, flow.velocity, samples, {.duration = 0.5F}, scratch, change);

  // The finest scales hold most of the difference between the flow's advection and Billow's.
  constexpr float passes = 2;
  for (Field& faces : change) {
    for_each_cell(faces.samples(),
                  [&](ivec3 p) { faces[p] = flow.velocity[faces.stagger()][p] - faces[p]; });
    smooth(faces, passes);
  }
  Field density = flow.density.clone();
  smooth(density, passes);
  Field doubt = births.clone();
  smooth(doubt, passes);

  constexpr float most_doubt = 0.02F;
  const Region inner(grid.cells().grown(grid.each_axis(-2)));
  const Sums fresh = inner.fold<Sums>([&](const Span& row) {
    Sums sums;
    for (ivec3 cell = row.start; cell.x < row.end(); ++cell.x) {
      if (flow.density[cell] == 0 || doubt[cell] > most_doubt) continue;
      for (int k = 0; k < pair_count(grid.dim()); ++k) {
        const auto [a, b] = axis_pairs[k];
        const auto slope = [&](int along, int across) {
          const ivec3 beside = cell - unit(across);
          return (density[cell] - density[cell - unit(along)] + density[beside] -
                  density[beside - unit(along)]) /
                 2;
        };
        glm::dvec3 terms(0);
        terms[b] = slope(a, b);
        terms[a] = -slope(b, a);
        sums.matrix += glm::outerProduct(terms, terms);
        sums.right += terms * static_cast<double>(vorticity_at(change, cell, axis_pairs[k]));
      }
    }
    return sums;
  });
  constexpr double memory = 0.9;
  sums_ = Sums{memory * sums_.matrix, memory * sums_.right} + fresh;
}

vec3 BuoyancyFit::buoyancy() const {
  // An axis about which the frames say little gets no buoyancy.
  constexpr double ridge = 0.01;
  const double trace = sums_.matrix[0][0] + sums_.matrix[1][1] + sums_.matrix[2][2];
  if (trace < 1e-30) return vec3(0);
  return glm::inverse(sums_.matrix / trace + glm::dmat3(ridge)) * sums_.right / trace;
}

vec3 enough_to_billow(vec3 buoyancy, float speed, float peak) {
  // A plume's dense smoke gains about this share of its squared speed in a coarse cell.
  constexpr float of_a_plume = 0.3F;
  const float least = peak > 0 ? of_a_plume * speed * speed / peak : 0;
  if (glm::length(buoyancy) >= least) return buoyancy;
  // The direction of a very weak one is noise, and gives way to the vertical.
  const vec3 direction = buoyancy / least + vec3(0, 1.0F / 6, 0);
  return least * direction / (glm::length(direction) + 1e-6F);
}

}  // namespace billow
