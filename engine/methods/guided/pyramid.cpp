#include "methods/guided/pyramid.hpp"

#include <glm/vec2.hpp>

#include "core/random.hpp"
#include "grid/calculus.hpp"
#include "grid/downsample.hpp"

namespace billow {

float vorticity_in_smoke(const FaceField& velocity, int cell_size, const Region& region,
                         const SmokeMask& smoke) {
  const Grid& grid = velocity.grid();
  const Box inner = grid.cells().grown(grid.each_axis(-1));

  // In a large region, some of the rows are sample enough.
  constexpr std::int64_t enough_cells = 30'000;
  const auto row_step = static_cast<int>(region.cells() / enough_cells) + 1;
  const auto sums = region.fold<glm::dvec2>([&](const Span& whole) {
    glm::dvec2 squares_and_weights(0);
    if (scramble(grid.row_of(whole.start)) % row_step != 0) return squares_and_weights;
    const Span span = whole.clipped(inner);
    for (ivec3 cell = span.start; cell.x < span.end(); ++cell.x) {
      const ivec3 middle = cell * cell_size + grid.each_axis(cell_size / 2);
      if (smoke.density[middle] <= smoke.threshold) continue;
      for (int k = 0; k < pair_count(grid.dim()); ++k) {
        // The mean of the cell's four edges is blind to a checkerboard, which moves no smoke.
        const ivec3 a = unit(axis_pairs[k].a);
        const ivec3 b = unit(axis_pairs[k].b);
        float curl = 0;
        for (const ivec3 edge : {cell, cell + a, cell + b, cell + a + b})
          curl += vorticity_at(velocity, edge, axis_pairs[k]) / 4;
        squares_and_weights.x += curl * curl;
      }
      const float weight = smoke.weights != nullptr ? smoke.weights->at(position_of(middle)) : 1;
      squares_and_weights.y += weight * weight;
    }
    return squares_and_weights;
  });
  return static_cast<float>(std::sqrt(sums.x / std::max(sums.y, 1.0)));
}

VelocityPyramid::VelocityPyramid(const Grid& fine, int octaves) : regions_(octaves) {
  for (int octave = 1; octave < octaves; ++octave)
    coarser_.emplace_back(fine.coarsened(1 << octave));
}

void VelocityPyramid::set_region(const Region& fine) {
  regions_.front() = fine;
  for (int octave = 1; octave < octaves(); ++octave) {
    clear(coarser_[octave - 1], regions_[octave]);
    regions_[octave] = coarsened(regions_[octave - 1], 2);
  }
}

void VelocityPyramid::load(const FaceField& fine) {
  fine_ = &fine;
  for (int octave = 1; octave < octaves(); ++octave)
    downsample((*this)[octave - 1], 2, regions_[octave], coarser_[octave - 1]);
}

ByOctave VelocityPyramid::vorticities(const SmokeMask& smoke) const {
  ByOctave result{};
  for (int octave = 0; octave < octaves(); ++octave)
    result[octave] = vorticity_in_smoke((*this)[octave], 1 << octave, regions_[octave], smoke);
  return result;
}

}  // namespace billow
