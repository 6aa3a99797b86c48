#include "render/light_sweep.hpp"

#include <vector>

#include "grid/field.hpp"

namespace billow {
namespace {

/// The weights of the cells at −1, 0 and 1 whose mean lies at about `shift`.
vec3 weights_toward(float shift, float spread) {
  const vec3 sharp(std::max(-shift, 0.0F), 1 - std::abs(shift), std::max(shift, 0.0F));
  return glm::mix(sharp, vec3(0.5F, 0, 0.5F), 2 * spread);
}

}  // namespace

void sweep(const Grid& grid, const Beam& beam,
           FunctionRef<void(const Span& row, const float* entering, float* leaving)> cross) {
  const ivec3 size = grid.size();
  const vec3 along_x = weights_toward(beam.back.x, beam.spread);
  const vec3 along_z = grid.dim() == 3 ? weights_toward(beam.back.z, beam.spread) : vec3(0, 1, 0);
  const Index pitch = size.x + 2;  // A border of zeros surrounds each layer.
  std::vector<float> last(pitch * (size.z + 2));
  std::vector<float> next(last.size());
  constexpr int cells_per_task = 1024;
  for (int layer = 0; layer < size.y; ++layer) {
    const int y = beam.back.y > 0 ? size.y - 1 - layer : layer;
    parallel_for(size.z, cells_per_task / size.x, [&, along_x, along_z, pitch](int z) {
      RowBuffer<float> mixed;
      RowBuffer<float> entering;
      const float* row = &last[z * pitch];
      for (Index x = 0; x < pitch; ++x)
        mixed[x] =
            along_z[0] * row[x] + along_z[1] * row[x + pitch] + along_z[2] * row[x + 2 * pitch];
      for (Index x = 0; x < pitch - 2; ++x)
        entering[x] = along_x[0] * mixed[x] + along_x[1] * mixed[x + 1] + along_x[2] * mixed[x + 2];
      cross({{0, y, z}, size.x}, entering.data(), &next[(z + 1) * pitch + 1]);
    });
    std::swap(last, next);
  }
}

void shine(const Grid& grid, const Beam& beam, FunctionRef<void(const Span&, float*)> depths_of,
           FunctionRef<void(const Span&, const float*)> lit) {
  const vec3 lengths = glm::abs(beam.back);
  if (lengths.y >= std::max(lengths.x, lengths.z)) {
    sweep(grid, beam, [&](const Span& row, const float* blocked, float* leaving) {
      RowBuffer<float> values;
      depths_of(row, values.data());
      for (int x = 0; x < row.length; ++x) {
        leaving[x] = 1 - (1 - blocked[x]) * transmittance_of(values[x]);
        values[x] = 1 - (blocked[x] + leaving[x]) / 2;
      }
      lit(row, values.data());
    });
    return;
  }

  // A flat beam is a steep one in a grid whose axes are exchanged.
  const auto exchanged = [axis = lengths.x > lengths.z ? 0 : 2](auto vector) {
    std::swap(vector.y, vector[axis]);
    return vector;
  };
  Field values(grid);
  const Region rows(grid.cells());
  rows.for_each([&](const Span& row) { depths_of(row, &values[row.start]); });
  const auto value_at = [&](const Span& row, int x) -> float& {
    return values[exchanged(row.start + x * unit(0))];
  };
  shine(
      Grid(grid.dim(), exchanged(grid.size())), {exchanged(beam.back), beam.spread},
      [&](const Span& row, float* depths) {
        for (int x = 0; x < row.length; ++x) depths[x] = value_at(row, x);
      },
      [&](const Span& row, const float* shares) {
        for (int x = 0; x < row.length; ++x) value_at(row, x) = shares[x];
      });
  rows.for_each([&](const Span& row) { lit(row, &values[row.start]); });
}

}  // namespace billow
