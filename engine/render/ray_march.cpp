// `shaders/smoke.frag` mirrors this file function by function, and a test compares their pictures.
#include "render/ray_march.hpp"

#include <glm/geometric.hpp>

#include "render/sampling.hpp"

namespace billow {
namespace {

using glm::vec2;
using glm::vec4;

/// A ray ends once its transmittance is below this, which is about one level in 255.
constexpr float min_transmittance = 0.004F;
constexpr float far_away = 1e30F;

/// The light gathered along a ray, and the transmittance that remains.
struct Accumulated {
  vec3 light{0};
  float transmittance = 1;

  void composite(vec3 surface, float cover) {
    light += transmittance * cover * surface;
    transmittance *= 1 - cover;
  }
};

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

  /// Returns the premultiplied light and the alpha of the pixel whose centre is at `uv`.
  vec4 shade_pixel(vec2 uv) const {
    constexpr int edge_samples = 4;  // Along each side of a pixel.
    const int samples = grid_.dim() == 3 && is_on_an_edge(uv) ? edge_samples : 1;
    vec4 sum(0);
    for (int i = 0; i < samples * samples; ++i) {
      const vec2 offset =
          (vec2(glm::ivec2(i % samples, i / samples)) + 0.5F) / static_cast<float>(samples) - 0.5F;
      const Accumulated ray =
          grid_.dim() == 2 ? shade_slab(uv) : march(direction_at(uv + offset * pixel_));
      sum += vec4(volume_.gain * ray.light, 1 - ray.transmittance);
    }
    return sum / static_cast<float>(samples * samples);
  }

 private:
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
      const std::optional<Solid::Hit> hit = solid.intersect(rays_.eye, direction);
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

  /// Henyey and Greenstein's phase function, over its value for light that comes from the side.
  float phase_toward(vec3 direction) const {
    const float g = volume_.anisotropy;
    const float ratio = (1 + g * g) / (1 + g * g - 2 * g * glm::dot(direction, volume_.to_light));
    return ratio * std::sqrt(ratio);
  }

  /// Adds `length` voxels of uniform smoke and flame, by the exact solution for absorption and
  /// emission.
  template <class AnyStencil>
  void absorb(Accumulated& ray, const AnyStencil& at, float phase, float length) const {
    const vec4 voxel = glm::max(at.read(volume_.voxels), 0.0F);
    const vec4 fire = volume_.fire.empty() ? vec4(0) : glm::max(at.read(volume_.fire), 0.0F);
    const vec3 colour = volume_.colours.empty()
                            ? voxel.x * volume_.smoke_colour
                            : glm::clamp(vec3(at.read(volume_.colours)), 0.0F, voxel.x);
    const float sun = voxel.y * phase + voxel.z;
    const vec3 light = volume_.lit * (sun + fire.w * volume_.glow_colour) +
                       volume_.shaded * (voxel.w * std::max(1 - sun, 0.0F));
    const float depth = volume_.extinction * voxel.x * length;
    constexpr float thin = 0.01F;
    const float mean_transmittance = depth < thin ? 1 - depth / 2 : (1 - std::exp(-depth)) / depth;
    ray.light += ray.transmittance * mean_transmittance * length *
                 (volume_.extinction * colour * light + vec3(fire));
    ray.transmittance *= 1 - mean_transmittance * depth;
  }

  ivec3 brick_at(vec3 point) const {
    return ivec3(glm::clamp(point, vec3(0), size_ - 0.5F)) / Volume::brick_size;
  }

  Accumulated shade_slab(vec2 uv) const {
    Accumulated ray;
    const vec3 point = rays_.eye + uv.x * rays_.right + uv.y * rays_.up;
    if (point.x < 0 || point.y < 0 || point.x > size_.x || point.y > size_.y) return ray;
    for (const Solid& solid : volume_.solids) {
      const float distance = solid.distance(point);
      const float cover = glm::clamp(0.5F - distance / (pixel_.y * rays_.up.y), 0.0F, 1.0F);
      if (cover == 0) continue;
      constexpr float rim_width = 0.02F;  // In domain heights.
      const float rim = glm::clamp(
          1 + distance / (rim_width * static_cast<float>(volume_.domain.size().y)), 0.0F, 1.0F);
      const float facing =
          0.55F + 0.35F * rim * rim * glm::dot(solid.normal(point), volume_.to_light);
      ray.composite(volume_.obstacle_colour * facing, cover);
    }
    if (*volume_.bricks.at(brick_at(point)) == 0)
      absorb(ray, cubic_stencil(grid_, point), 1, volume_.step);
    return ray;
  }

  Accumulated march(vec3 direction) const {
    Accumulated ray;
    const SolidHit hit = first_solid(direction);
    march_smoke(ray, direction, hit.distance);
    if (ray.transmittance <= min_transmittance) return ray;
    if (hit.solid != nullptr) {
      ray.composite(shade_solid(hit, direction), 1);
    } else if (!volume_.ground.light.empty()) {
      add_ground(ray, direction);
    }
    return ray;
  }

  void march_smoke(Accumulated& ray, vec3 direction, float farthest) const {
    const vec3 inverse = 1.0F / direction;
    const vec2 within = intersect_box(inverse, vec3(0), size_);
    const float end = std::min(within.y, farthest);
    const float phase = phase_toward(direction);
    const float step = volume_.step;
    // Steps are counted from the eye, so that neither the box nor skipping moves any sample.
    for (float i = std::floor(within.x / step); ray.transmittance > min_transmittance;) {
      const float from = std::max(i * step, within.x);
      if (from >= end) break;
      const float length = std::min((i + 1) * step, end) - from;
      const vec3 point = rays_.eye + (from + length / 2) * direction;
      const ivec3 brick = brick_at(point);
      i += 1;
      if (const float clear = *volume_.bricks.at(brick); clear > 0) {
        constexpr float side = Volume::brick_size;
        const float leave = intersect_box(inverse, (vec3(brick) + 1.0F - clear) * side,
                                          (vec3(brick) + clear) * side)
                                .y;
        i = std::max(i, std::floor(leave / step));
      } else if (filter_ == Filter::quadratic) {
        absorb(ray, quadratic_stencil(grid_, point), phase, length);
      } else {
        absorb(ray, linear_stencil(grid_, point), phase, length);
      }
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
    const auto at = linear_stencil(grid_, glm::clamp(above, vec3(0), size_));
    const bool is_inside = volume_.domain.contains(glm::floor(above));
    const vec4 voxel = is_inside ? at.read(volume_.voxels) : vec4(0, 1, 0, 1);
    const float facing = std::max(glm::dot(hit.normal, volume_.to_light), 0.0F);
    return shade_surface(volume_.obstacle_colour, facing * (voxel.y + voxel.z),
                         voxel.w * (0.75F + 0.25F * hit.normal.y),
                         volume_.fire.empty() ? 0 : at.read(volume_.fire).w);
  }

  void add_ground(Accumulated& ray, vec3 direction) const {
    const Ground& ground = volume_.ground;
    const float height = rays_.eye.y - ground.centre.y;
    if (height <= 0 || direction.y >= 0) return;
    const vec3 offset =
        (rays_.eye - height / direction.y * direction - ground.centre) / ground.half_side;
    if (glm::length(offset) >= 1) return;
    const vec3 texel = (vec3(offset.x, offset.z, 0) + 1.0F) / 2.0F * vec3(ground.light.grid.size());
    const vec4 light = linear_stencil(ground.light.grid, texel).read(ground.light);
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
    for (int x = 0; x < size.x; ++x)
      image.at(x, y) =
          marcher.shade_pixel((vec2(x, size.y - 1 - y) + 0.5F) / vec2(size) * 2.0F - 1.0F);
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
  return enlarged(ray_march(volume, rays, marched, Filter::quadratic), size);
}

}  // namespace billow
