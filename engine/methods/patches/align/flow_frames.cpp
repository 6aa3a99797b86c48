#include "methods/patches/align/flow_frames.hpp"

#include <glm/gtc/quaternion.hpp>

#include "grid/interpolation.hpp"
#include "grid/region.hpp"
#include "methods/patches/search.hpp"

namespace billow {

glm::mat3 least_turn(vec3 from, vec3 to) {
  const float lengths = glm::length(from) * glm::length(to);
  if (lengths < 1e-20F) return glm::mat3(1);
  const float real = 1 + glm::dot(from, to) / lengths;
  if (real > 1e-6F)
    return glm::mat3_cast(glm::normalize(glm::quat(real, glm::cross(from, to) / lengths)));
  const vec3 axis = from.z == 0 ? vec3(0, 0, 1) : glm::normalize(glm::cross(from, vec3(1, 0, 0)));
  return glm::mat3_cast(glm::quat(0, axis));
}

FlowFrames::FlowFrames(const FaceField& velocity, const Field& mask, int width)
    : velocity_(velocity), mask_(mask), width_(width), means_(mask.grid().size()) {
  constexpr float clear_air = 0.05F;  // Its weight, so that there is a mean far from smoke too.
  const Grid& grid = mask.grid();
  Block<glm::vec4> weighted(grid.size());
  vec3 sum(0);
  for_each_cell(grid.cells(), [&](ivec3 cell) {
    const vec3 speed = interpolate(velocity, position_of(cell));
    weighted[cell] = (mask[cell] + clear_air) * glm::vec4(speed, 1);
    sum += mask[cell] * speed;
  });
  if (sum != vec3(0)) heading_ = glm::normalize(sum);

  const auto squares = Region(grid.cells()).fold<glm::dvec2>([&](const Span& row) {
    glm::dvec2 squares_and_cells(0);
    for (ivec3 cell = row.start; cell.x < row.end(); ++cell.x) {
      glm::vec4 total(0);
      for_each_cell(box_around(cell, width, grid).clipped(grid.cells()),
                    [&](ivec3 p) { total += weighted[p]; });
      means_[cell] = vec3(total) / total.w;
      const vec3 rest = vec3(weighted[cell]) / weighted[cell].w - means_[cell];
      squares_and_cells += mask[cell] * glm::vec2(glm::dot(rest, rest), 1);
    }
    return squares_and_cells;
  });
  relative_speed_ = static_cast<float>(std::sqrt(squares.x / std::max(squares.y, 1.0)));
}

glm::mat3 FlowFrames::frame_at(vec3 position) const {
  // Where the air is nearly still its direction means little, and the whole flow's takes over.
  const vec3 direction = mean_at(position) + relative_speed_ * heading_;
  return least_turn(heading_, direction) * least_turn({0, 1, 0}, heading_);
}

void FlowFrames::describe(vec3 position, float speed_weight, float mask_weight,
                          std::vector<float>& values) const {
  const glm::mat3 frame = frame_at(position);
  const vec3 mean = mean_at(position);
  for_each_cell(box_around(ivec3(0), width_, mask_.grid()), [&](ivec3 offset) {
    const vec3 point = position + frame * vec3(offset);
    const vec3 speed = speed_weight * (interpolate(velocity_, point) - mean) * frame;
    values.insert(values.end(), &speed.x, &speed.x + velocity_.dim());
    values.push_back(mask_weight * interpolate(mask_, point));
  });
}

}  // namespace billow
