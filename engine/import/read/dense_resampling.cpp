#include "import/read/dense_resampling.hpp"

#include <algorithm>
#include <cmath>
#include <glm/vector_relational.hpp>

#include "grid/region.hpp"

namespace billow {

ivec3 cells_under(ivec3 samples, const Grid& density) {
  const auto misfit = [&](ivec3 cells) {
    float sum = 0;
    for (int axis = 0; axis < density.dim(); ++axis) {
      const auto [coarse, fine] = std::minmax({cells[axis], density.size()[axis]});
      const float ratio = static_cast<float>(fine) / static_cast<float>(coarse);
      sum += std::abs(ratio - std::round(ratio));
    }
    return sum;
  };
  const ivec3 fewer = glm::max(samples - density.each_axis(1), 1);
  return misfit(fewer) < misfit(samples) ? fewer : samples;
}

bool is_near(ivec3 a, ivec3 b) { return glm::all(glm::lessThanEqual(glm::abs(a - b), ivec3(1))); }

void resample(const Array& values, const StoredSamples& stored, int channel, Array& out) {
  const vec3 scale = vec3(stored.cells) / vec3(stored.box.size());
  const vec3 in_cell = position_of(ivec3(0), stored.on_faces ? channel : centred);
  // Between closed walls, the first face that is stored is the second.
  const bool skips_walls = stored.on_faces && values.grid.size()[channel] < stored.cells[channel];
  const vec3 first_sample = in_cell - 0.5F * static_cast<float>(stored.points) +
                            (skips_walls ? vec3(unit(channel)) : vec3(0));
  for_each_cell(Region(stored.box), [&](ivec3 cell) {
    const vec3 position = (vec3(cell - stored.box.lo) + in_cell) * scale;
    float value = 0;
    for (int component = 0; component < values.channels; ++component) {
      if (const float weight = stored.to_domain_axes[component][channel]; weight != 0)
        value += weight * values.sample(position - first_sample, component);
    }
    const float from_wall =
        std::min(position[channel], static_cast<float>(stored.cells[channel]) - position[channel]);
    out.at(cell)[channel] = skips_walls ? value * std::min(from_wall, 1.0F) : value;
  });
}

}  // namespace billow
