#include "grid/interpolation.hpp"

namespace billow {

void interpolate_along_x(const Field& field, vec3 first, float spacing, std::span<float> out) {
  const ivec3 last = field.samples().hi - 1;
  const vec3 place = first - position_of(ivec3(0), field.stagger());
  const auto x_of = [&](std::size_t point) {
    return std::clamp(place.x + spacing * static_cast<float>(point), 0.0F,
                      static_cast<float>(last.x));
  };
  const vec3 inside = glm::clamp(place, vec3(0), vec3(last));
  const ivec3 base(0, inside.y, inside.z);
  const vec3 t = inside - vec3(base);

  // The four rows around the points are mixed first. Where a weight is 0, the row may be a ghost.
  const Strides step = field.grid().strides();
  const float* front = &field[base];
  const float* back = front + step[2];
  RowBuffer<float> row;
  for (int x = static_cast<int>(x_of(0)), end = static_cast<int>(x_of(out.size())) + 2; x < end;
       ++x)
    row[x] = glm::mix(glm::mix(front[x], front[x + step[1]], t.y),
                      glm::mix(back[x], back[x + step[1]], t.y), t.z);
  for (std::size_t point = 0; point < out.size(); ++point) {
    const float x = x_of(point);
    const auto left = static_cast<int>(x);
    out[point] = glm::mix(row[left], row[left + 1], x - static_cast<float>(left));
  }
}

}  // namespace billow
