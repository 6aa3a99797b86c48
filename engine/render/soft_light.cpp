#include "render/soft_light.hpp"

#include <algorithm>
#include <functional>
#include <glm/geometric.hpp>

#include "render/light_sweep.hpp"

namespace billow {
namespace {

/// Returns twice the mean of the voxels in each cell, which is their sum along one cell. Voxels are
/// `stride` values apart, and `row` gives the first of a row.
Field halved(const Grid& grid, int stride, FunctionRef<const float*(ivec3)> row) {
  Field half(Grid(grid.dim(), (grid.size() + 1) / 2));
  const float weight = grid.dim() == 2 ? 0.5F : 0.25F;
  const Index last = grid.size().x - 1;
  Region(half.samples()).for_each([&](const Span& span) {
    float* sums = &half[span.start];
    for_each_row({ivec3(0), grid.each_axis(2, 1)}, [&](ivec3 offset) {
      const float* values = row(grid.cells().nearest(2 * span.start + offset));
      for (Index x = 0; x < span.length; ++x)
        sums[x] += weight * (values[2 * x * stride] + values[std::min(2 * x + 1, last) * stride]);
    });
  });
  return half;
}

/// The diagonals of a cube, or of a square, stand for all directions.
std::vector<Beam> diagonal_beams(int dim) {
  constexpr float spread = 0.1F;
  std::vector<Beam> beams;
  for_each_cell({ivec3(0), {2, 2, dim - 1}}, [&](ivec3 corner) {
    beams.push_back({vec3(2 * corner - 1) * vec3(1, 1, dim - 2), spread});
  });
  return beams;
}

/// Adds `weight` times the share of `beam` that reaches the middle of each cell to `light`.
void add_beam(const Field& depth, float depth_scale, const Beam& beam, float weight, Field& light) {
  const float scale = depth_scale * glm::length(beam.back);
  shine(
      depth.grid(), beam,
      [&, scale](const Span& row, float* depths) {
        const float* own = &depth[row.start];
        for (int x = 0; x < row.length; ++x) depths[x] = scale * own[x];
      },
      [&, weight](const Span& row, const float* shares) {
        float* sums = &light[row.start];
        for (int x = 0; x < row.length; ++x) sums[x] += weight * shares[x];
      });
}

void add_glow(const Field& depth, const Field& emission, const Beam& beam, float weight,
              Field& glow) {
  constexpr float diffusing = 0.5F;  // Scattered light gets farther than direct light does.
  const float length = glm::length(beam.back);
  sweep(depth.grid(), beam,
        [&, length, weight](const Span& row, const float* entering, float* leaving) {
          const float* depths = &depth[row.start];
          const float* emitted = &emission[row.start];
          float* sums = &glow[row.start];
          for (int x = 0; x < row.length; ++x) {
            const float half_way = transmittance_of(diffusing * length * depths[x] / 2);
            leaving[x] = (entering[x] * half_way + length * emitted[x]) * half_way;
            sums[x] += weight * (entering[x] + leaving[x]) / 2;
          }
        });
}

}  // namespace

void add_solids(std::span<const Solid> solids, const Span& row, float width, float* depths) {
  constexpr float solid_depth = 3;
  for (const Solid& solid : solids) {
    const Box bounds = solid.bounds(0);
    const Span span = row.clipped({vec3(bounds.lo) / width, vec3(bounds.hi) / width + 1.0F});
    for (ivec3 cell = span.start; cell.x < span.end(); ++cell.x) {
      const vec3 centre = position_of(cell) * width;
      // The surface is left clear, or it would shadow itself.
      const float inside = std::clamp(-solid.distance(centre) / width - 0.5F, 0.0F, 1.0F);
      depths[cell.x - row.start.x] += inside * solid_depth;
    }
  }
}

SoftLight soft_light(const Voxels& voxels, const Array& fire, float extinction, vec3 sun,
                     float occlusion) {
  const Grid& grid = voxels.density.grid();
  SoftLight light{.depth = halved(grid, 1, [&](ivec3 start) { return &voxels.density[start]; })};
  const Grid half = light.depth.grid();
  Region(half.cells()).for_each([&](const Span& row) {
    float* depths = &light.depth[row.start];
    for (int x = 0; x < row.length; ++x) depths[x] *= extinction;
    if (grid.dim() == 3) add_solids(voxels.solids, row, 2, depths);
  });
  light.sky = Field(half);
  light.scattered = Field(half);
  light.glow = Field(half);
  // Red is the brightest component of all but the hottest flames.
  if (!fire.empty())
    light.emission = halved(grid, fire.channels, [&](ivec3 start) { return fire.at(start); });

  const std::vector<Beam> beams = diagonal_beams(grid.dim());
  // A layer is too small to share among many threads, so each beam has a task and a field.
  const auto sum_beams = [&](Field& sum, FunctionRef<void(const Beam&, Field&)> add) {
    std::vector<Field> parts(beams.size());
    run_tasks(static_cast<int>(beams.size()),
              [&](int i) { add(beams[i], parts[i] = Field(half)); });
    Region(half.cells()).for_each([&](const Span& row) {
      float* sums = &sum[row.start];
      for (const Field& part : parts)
        std::transform(sums, sums + row.length, &part[row.start], sums, std::plus{});
    });
  };
  const float share = 1 / static_cast<float>(beams.size());
  run_tasks(2, [&](int task) {
    if (task == 0) {
      // Light that is scattered forward goes on, so it meets less smoke, and it strays as it goes.
      constexpr float reduced_depth = 0.2F;
      constexpr float straying = 0.12F;
      add_beam(light.depth, reduced_depth, {sun, straying}, 1, light.scattered);
      return;
    }
    sum_beams(light.sky, [&](const Beam& beam, Field& part) {
      // Less light comes up from the ground than down from the sky.
      constexpr float more_from_above = 0.4F;
      add_beam(light.depth, occlusion, beam, share * (1 + more_from_above * beam.back.y), part);
    });
    if (!light.emission) return;
    sum_beams(light.glow, [&](const Beam& beam, Field& part) {
      add_glow(light.depth, *light.emission, beam, share, part);
    });
  });
  return light;
}

}  // namespace billow
