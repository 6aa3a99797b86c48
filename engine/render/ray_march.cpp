// `shaders/smoke.frag` mirrors this file function by function, and a test compares their pictures.
#include "render/ray_march.hpp"

#include <glm/geometric.hpp>

#include "core/parallel.hpp"

namespace billow {
namespace {

using glm::vec2;
using glm::vec4;

/// Reads an array of four channels at a point, where the centre of cell i is at i + 0.5.
vec4 read_linearly(const Array& array, vec3 point) {
  vec4 values;
  for (int channel = 0; channel < 4; ++channel)
    values[channel] = array.sample(point - 0.5F, channel);
  return values;
}

/// The first solid that a ray meets within the domain, if any.
struct SolidHit {
  const Solid* solid = nullptr;
  float distance = far_away;
  vec3 normal{0};
};

class Marcher {
 public:
  Marcher(const Volume& volume, const Rays& rays, glm::ivec2 picture, Filter filter)
      : volume_(volume),
        grid_(volume.voxels.grid),
        size_(grid_.size()),
        rays_(volume.in_voxels(rays)),
        pixel_(2.0F / vec2(picture)),
        filter_(filter) {}

  /// Writes the premultiplied light and the alpha of the row of pixels that lies at `v`.
  void draw_row(float v, std::span<vec4> pixels) const {
    grid_.dim() == 2 ? draw_slab_row(v, pixels) : draw_volume_row(v, pixels);
  }

 private:
  float u_of(std::size_t x) const { return (static_cast<float>(x) + 0.5F) * pixel_.x - 1; }
  vec4 pixel_of(const Ray& ray) const { return {volume_.gain * ray.light, 1 - ray.transmittance}; }

  void draw_volume_row(float v, std::span<vec4> pixels) const {
    constexpr int edge_samples = 4;  // Along each side of a pixel.
    struct Sample {
      std::size_t x;
      float weight;
      SolidHit hit;
    };
    std::vector<Sample> samples;
    std::vector<Ray> rays;
    samples.reserve(pixels.size());
    rays.reserve(pixels.size());
    for (std::size_t x = 0; x < pixels.size(); ++x) {
      const vec2 uv(u_of(x), v);
      const int count = is_on_an_edge(uv) ? edge_samples : 1;
      const float share = 1 / static_cast<float>(count);
      for_each_cell({ivec3(0), {count, count, 1}}, [&](ivec3 place) {
        const vec3 direction = direction_at(uv + ((vec2(place) + 0.5F) * share - 0.5F) * pixel_);
        samples.push_back({x, share * share, first_solid(direction)});
        rays.push_back({.way = direction, .farthest = samples.back().hit.distance});
      });
    }
    march_smoke(volume_, rays_.eye, filter_, rays);
    for (std::size_t i = 0; i < rays.size(); ++i) {
      add_surface(rays[i], samples[i].hit);
      pixels[samples[i].x] += samples[i].weight * pixel_of(rays[i]);
    }
  }

  void draw_slab_row(float v, std::span<vec4> pixels) const {
    const vec3 middle = rays_.eye + v * rays_.up;
    if (middle.y < 0 || middle.y > size_.y) return;
    std::vector<Ray> rays;
    rays.reserve(pixels.size());
    std::size_t first = 0;
    for (std::size_t x = 0; x < pixels.size(); ++x) {
      const vec3 point = middle + u_of(x) * rays_.right;
      if (point.x < 0) first = x + 1;
      if (point.x < 0 || point.x > size_.x) continue;
      rays.push_back({.way = point});
      for (const Solid& solid : volume_.solids) add_flat_solid(rays.back(), solid);
    }
    cross_slab(volume_, rays);
    for (const Ray& ray : rays) pixels[first++] = pixel_of(ray);
  }

  /// It keeps off the axes, where distances to the sides of a box would be 0 times infinity.
  vec3 direction_at(vec2 uv) const {
    const vec3 direction = glm::normalize(rays_.forward + uv.x * rays_.right + uv.y * rays_.up);
    return glm::mix(direction, vec3(1e-7F), glm::lessThan(glm::abs(direction), vec3(1e-7F)));
  }

  /// The distances at which a ray enters and leaves a box.
  vec2 intersect_box(vec3 inverse, vec3 lo, vec3 hi) const {
    const vec3 near = glm::min((lo - rays_.eye) * inverse, (hi - rays_.eye) * inverse);
    const vec3 far = glm::max((lo - rays_.eye) * inverse, (hi - rays_.eye) * inverse);
    return {std::max({near.x, near.y, near.z, 0.0F}), std::min({far.x, far.y, far.z})};
  }

  /// The normal of the domain's nearest side, which is that of a solid where the domain cuts it
  /// off.
  vec3 domain_normal(vec3 point) const {
    const vec3 offset = (point - vec3(volume_.domain.lo)) / vec3(volume_.domain.size()) - 0.5F;
    const vec3 away = glm::abs(offset);
    return glm::sign(offset) * glm::step(std::max({away.x, away.y, away.z}), away);
  }

  SolidHit first_solid(vec3 direction) const {
    SolidHit first;
    if (volume_.solids.empty()) return first;
    const vec2 domain = intersect_box(1.0F / direction, volume_.domain.lo, volume_.domain.hi);
    for (const Solid& solid : volume_.solids) {
      const std::optional<Solid::Hit> hit =
          solid.intersect(rays_.eye, direction, {domain.x, domain.y});
      if (!hit || hit->leave <= domain.x) continue;
      const float distance = std::max(hit->enter, domain.x);
      if (distance >= std::min(first.distance, domain.y)) continue;
      const vec3 point = rays_.eye + distance * direction;
      first = {&solid, distance,
               hit->enter < domain.x ? domain_normal(point) : solid.normal(point)};
    }
    return first;
  }

  /// Whether the corners of a pixel see different solids, or different faces of one.
  bool is_on_an_edge(vec2 uv) const {
    if (volume_.solids.empty()) return false;
    constexpr float same_face = 0.1F;
    const SolidHit first = first_solid(direction_at(uv - pixel_ / 2.0F));
    return std::ranges::any_of(std::array{vec2(1, -1), vec2(-1, 1), vec2(1, 1)}, [&](vec2 corner) {
      const SolidHit other = first_solid(direction_at(uv + corner * pixel_ / 2.0F));
      return other.solid != first.solid || glm::distance(other.normal, first.normal) > same_face;
    });
  }

  void add_flat_solid(Ray& ray, const Solid& solid) const {
    const float distance = solid.distance(ray.way);
    const float cover = glm::clamp(0.5F - distance / (pixel_.y * rays_.up.y), 0.0F, 1.0F);
    if (cover == 0) return;
    constexpr float rim_width = 0.02F;  // In domain heights.
    const float rim = glm::clamp(
        1 + distance / (rim_width * static_cast<float>(volume_.domain.size().y)), 0.0F, 1.0F);
    const float facing =
        0.55F + 0.35F * rim * rim * glm::dot(solid.normal(ray.way), volume_.to_light);
    ray.composite(volume_.obstacle_colour * facing, cover);
  }

  void add_surface(Ray& ray, const SolidHit& hit) const {
    if (ray.transmittance <= min_transmittance) return;
    if (hit.solid != nullptr) {
      ray.composite(shade_solid(hit, ray.way), 1);
    } else if (!volume_.ground.light.empty()) {
      add_ground(ray);
    }
  }

  /// A surface in full light, and facing it, has its own colour.
  vec3 shade_surface(vec3 colour, float sun, float sky, float glow) const {
    constexpr float from_the_sky = 0.25F;
    return colour * ((1 - from_the_sky) * sun + from_the_sky * sky + glow * volume_.glow_colour);
  }

  vec3 shade_solid(const SolidHit& hit, vec3 direction) const {
    constexpr float clearance = 1.5F;
    const vec3 above = rays_.eye + hit.distance * direction + clearance * hit.normal;
    const bool is_inside = volume_.domain.contains(glm::floor(above));
    const vec4 voxel = is_inside ? read_linearly(volume_.voxels, above) : vec4(0, 1, 0, 1);
    const float facing = std::max(glm::dot(hit.normal, volume_.to_light), 0.0F);
    return shade_surface(volume_.obstacle_colour, facing * (voxel.y + voxel.z),
                         voxel.w * (0.75F + 0.25F * hit.normal.y),
                         volume_.fire.empty() ? 0 : read_linearly(volume_.fire, above).w);
  }

  void add_ground(Ray& ray) const {
    const vec3 direction = ray.way;
    const Ground& ground = volume_.ground;
    const float height = rays_.eye.y - ground.centre.y;
    if (height <= 0 || direction.y >= 0) return;
    const vec3 offset =
        (rays_.eye - height / direction.y * direction - ground.centre) / ground.half_side;
    if (glm::length(offset) >= 1) return;
    const vec3 texel = (vec3(offset.x, offset.z, 0) + 1.0F) / 2.0F * vec3(ground.light.grid.size());
    const vec4 light = read_linearly(ground.light, texel);
    ray.composite(shade_surface(volume_.ground_colour, light.x, light.y, light.z), light.w);
  }

  const Volume& volume_;
  Grid grid_;
  vec3 size_;
  Rays rays_;
  vec2 pixel_;  ///< The size of a pixel, in the picture's coordinates from −1 to 1.
  Filter filter_;
};

}  // namespace

LinearImage ray_march(const Volume& volume, const Rays& rays, glm::ivec2 size, Filter filter) {
  const Marcher marcher(volume, rays, size, filter);
  LinearImage image(size.x, size.y);
  parallel_for(size.y, 2, [&](int y) {
    const float v = 1 - (static_cast<float>(y) + 0.5F) / static_cast<float>(size.y) * 2;
    marcher.draw_row(v, {&image.at(0, y), static_cast<std::size_t>(size.x)});
  });
  return image;
}

LinearImage draw_volume(const Volume& volume, const Rays& rays, glm::ivec2 size) {
  // The edges of solids are sharp on any grid, and so are those of smoke that the domain cuts off.
  constexpr float rays_per_voxel = 2.5F;
  constexpr float fewest_rows = 300;
  const float share = volume.solids.empty() && volume.voxels.grid.dim() == 3
                          ? std::max(rays_per_voxel / volume.pixels_per_voxel(rays, size.y),
                                     fewest_rows / static_cast<float>(size.y))
                          : 1;
  const glm::ivec2 marched = glm::ceil(vec2(size) * std::min(share, 1.0F));
  LinearImage image = ray_march(volume, rays, marched, Filter::quadratic);
  if (marched != size) image = enlarged(image, size);
  return image;
}

}  // namespace billow
