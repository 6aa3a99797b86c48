#include "io/blender_config.hpp"

#include <cmath>
#include <glm/ext/matrix_transform.hpp>

#include "core/error.hpp"
#include "io/grid_header.hpp"

namespace billow {
namespace {

constexpr std::size_t config_size = 204;

}  // namespace

bool is_blender_config(std::string_view bytes) {
  return bytes.size() >= config_size && bytes.substr(config_size - 4, 2) == "C0";
}

BlenderConfig read_blender_config(ByteStream& stream) {
  const std::string bytes = stream.read_up_to(2 * config_size);
  if (!is_blender_config(bytes))
    throw InputError("it is truncated, or not a Blender config file of a known version");

  BlenderConfig config{.resolution = number_at<ivec3>(bytes, 148),
                       .stored = {number_at<ivec3>(bytes, 160), number_at<ivec3>(bytes, 172)},
                       .time = number_at<float>(bytes, 196)};
  for (const ivec3 corner : {config.resolution, config.stored.lo, config.stored.hi}) {
    check_readable_size(glm::abs(glm::dvec3(corner)), 1);
  }
  if (Box{ivec3(0), config.resolution}.empty() || config.stored.empty())
    throw InputError("its domain has no cells");

  const glm::dvec3 from = number_at<vec3>(bytes, 24);
  const glm::dvec3 to = number_at<vec3>(bytes, 36);
  const glm::dmat4 object = number_at<glm::mat4>(bytes, 84);
  config.to_world =
      glm::scale(glm::translate(object, from), (to - from) / glm::dvec3(config.resolution));
  const double cell_volume = glm::determinant(config.to_world);
  if (!std::isnormal(cell_volume) ||
      !std::isfinite(config.time + glm::length(config.to_world[3]))) {
    throw InputError("its time or the place of its domain is damaged");
  }
  return config;
}

}  // namespace billow
