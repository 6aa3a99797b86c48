#include "formats/volumes/blender_config.hpp"

#include <cmath>
#include <glm/ext/matrix_transform.hpp>

#include "core/error.hpp"
#include "formats/volumes/grid_header.hpp"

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

  // These are byte offsets in the file.
  constexpr std::size_t domain_min_at = 24;
  constexpr std::size_t domain_max_at = 36;
  constexpr std::size_t shift_at = 60;
  constexpr std::size_t object_matrix_at = 84;
  constexpr std::size_t resolution_at = 148;
  constexpr std::size_t stored_min_at = 160;
  constexpr std::size_t stored_max_at = 172;
  constexpr std::size_t time_at = 196;
  BlenderConfig config{
      .resolution = number_at<ivec3>(bytes, resolution_at),
      .stored = {number_at<ivec3>(bytes, stored_min_at), number_at<ivec3>(bytes, stored_max_at)},
      .shift = number_at<ivec3>(bytes, shift_at),
      .time = number_at<float>(bytes, time_at)};
  for (const ivec3 corner : {config.resolution, config.stored.lo, config.stored.hi}) {
    check_readable_size(glm::abs(glm::dvec3(corner)), 1);
  }
  constexpr double farthest_shift = 1e6;
  if (glm::length(glm::dvec3(config.shift)) > farthest_shift)
    throw InputError("its shift is damaged");
  if (Box{ivec3(0), config.resolution}.empty() || config.stored.empty())
    throw InputError("its domain has no cells");

  const glm::dvec3 from = number_at<vec3>(bytes, domain_min_at);
  const glm::dvec3 to = number_at<vec3>(bytes, domain_max_at);
  const glm::dmat4 object = number_at<glm::mat4>(bytes, object_matrix_at);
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
