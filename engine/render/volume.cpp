#include "render/volume.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "grid/tiles.hpp"

namespace billow {
namespace {

/// How far the light leans from the vertical, in cells sideways for each cell down.
constexpr float lean = 0.9F;
/// A 2D grid is drawn as a slab of smoke this many domain heights thick.
constexpr float slab_thickness = 0.07F;
/// Shadows are weakened by this factor in 2D, since little light enters a slab through its edge.
constexpr float slab_shadow = 0.2F;
/// The optical depth behind an obstacle.
constexpr float solid_depth = 3;

/// Returns the light that reaches an optical depth. A second, slower exponential approximates
/// multiple scattering, which reaches deeper than Beer-Lambert alone.
float light_at(float depth) {
  if (depth < 1e-3F) return 1;
  const float slow = std::exp(-depth / 4);
  return 0.65F * slow * slow * slow * slow + 0.35F * slow;
}

/// Sweeps down through the layers. Each takes the optical depth of the layer above, from where the
/// ray towards the light crosses it.
void cast_light(const Array& density, float per_layer, vec3 shift, Volume& volume) {
  const ivec3 size = density.grid.size();
  const Index pitch = size.x + 2;  // A border of zeros surrounds each layer.
  std::vector<float> above(pitch * (size.z + 2));
  std::vector<float> here(above.size());
  const vec3 corner = glm::floor(shift);
  const vec3 blend = shift - corner;
  const Index offset = static_cast<Index>(corner.x) + static_cast<Index>(corner.z) * pitch;
  constexpr int cells_per_task = 4096;
  for (int y = size.y - 1; y >= 0; --y) {
    parallel_for(size.z, cells_per_task / size.x, [&](int z) {
      const float* smoke = density.at({0, y, z});
      const float* near = &above[(z + 1) * pitch + 1 + offset];
      const float* far = near + pitch;
      float* passed = &here[(z + 1) * pitch + 1];
      float* out = volume.cells.at({0, y, z});
      for (Index x = 0; x < size.x; ++x) {
        const float depth = glm::mix(glm::mix(near[x], near[x + 1], blend.x),
                                     glm::mix(far[x], far[x + 1], blend.x), blend.z);
        passed[x] = depth + per_layer * smoke[x];
        out[2 * x] = smoke[x];
        out[2 * x + 1] = light_at((depth + passed[x]) / 2);
      }
      for (const Solid& solid : volume.solids) {
        const Span span = Span{{0, y, z}, size.x}.clipped(solid.bounds(0));
        for (ivec3 cell = span.start; cell.x < span.end(); ++cell.x) {
          const float inside = std::clamp(-solid.distance(position_of(cell)) - 1, 0.0F, 1.0F);
          passed[cell.x] = std::max(passed[cell.x], inside * solid_depth);
        }
      }
    });
    std::swap(above, here);
  }
}

void find_bricks(const Array& density, Volume& volume) {
  constexpr int brick = Volume::brick_size;
  constexpr float visible = 1e-3F;
  const Grid& grid = density.grid;
  const TileMap lattice(grid, brick);
  volume.bricks = Array(Grid(grid.dim(), lattice.tiles().hi), 1);
  const ivec3 count = lattice.tiles().hi;
  parallel_for(count.y * count.z, 4, [&](int row) {
    for (ivec3 tile(0, row % count.y, row / count.y); tile.x < count.x; ++tile.x) {
      const Box read = lattice.cells_of(tile).grown(ivec3(1)).clipped(grid.cells());
      int found = 0;
      for_each_row(read, [&](ivec3 start) {
        const float* values = density.at(start);
        for (int x = 0; x < read.size().x; ++x) found |= static_cast<int>(values[x] > visible);
      });
      *volume.bricks.at(tile) = static_cast<float>(found);
    }
  });
  volume.occupied = {grid.size(), ivec3(0)};
  for_each_cell(lattice.tiles(), [&](ivec3 tile) {
    if (*volume.bricks.at(tile) == 0) return;
    const Box cells = lattice.cells_of(tile);
    volume.occupied = {glm::min(volume.occupied.lo, cells.lo),
                       glm::max(volume.occupied.hi, cells.hi)};
  });
  if (volume.occupied.empty()) volume.occupied = {};
}

}  // namespace

Volume light_smoke(const Array& density, std::span<const Solid> solids,
                   const RenderOptions& render) {
  const Grid& grid = density.grid;
  const auto height = static_cast<float>(grid.size().y);
  const float azimuth = glm::radians(render.light_azimuth);
  const bool flat = grid.dim() == 2;
  const vec3 shift(lean * std::sin(azimuth), 1, flat ? 0 : lean * std::cos(azimuth));

  Volume volume;
  volume.cells = Array(grid, 2);
  volume.solids.assign(solids.begin(), solids.end());
  volume.extinction = render.opacity / height;
  constexpr float min_steps_per_height = 96;
  volume.step = flat ? slab_thickness * height : std::min(1.0F, height / min_steps_per_height);
  const float shadow = render.shadow * (flat ? slab_shadow : 1);
  volume.to_light = glm::normalize(shift);
  cast_light(density, volume.extinction * shadow * glm::length(shift), shift, volume);
  find_bricks(density, volume);
  return volume;
}

}  // namespace billow
