// `shaders/smoke.frag` mirrors this file function by function, and a test compares their pictures.
#include "render/ray_march.hpp"

#include <glm/geometric.hpp>
#include <glm/vec4.hpp>

#include "core/byte.hpp"

namespace billow {
namespace {

using glm::vec2;
using glm::vec4;

/// A ray ends once its transmittance is below this, which is about one level in 255.
constexpr float min_transmittance = 0.004F;
constexpr float far_away = 1e30F;

vec4 catmull_rom(float t) {
  return 0.5F * vec4(t * (t * (2 - t) - 1), t * t * (3 * t - 5) + 2, t * (t * (4 - 3 * t) + 1),
                     t * t * (t - 1));
}

/// The colour accumulated along a ray, and the transmittance that remains.
struct Accumulated {
  vec3 colour{0};
  float transmittance = 1;
};

class Marcher {
 public:
  Marcher(const Volume& volume, const RenderOptions& render)
      : volume_(volume),
        size_(volume.cells.grid.size()),
        lit_(render.lit),
        shaded_(render.shaded),
        obstacle_(render.obstacle) {}

  /// Shades one point of a 2D grid. `pixel` is the size of a pixel in cells.
  Accumulated shade_2d(vec3 point, float pixel) const {
    Accumulated ray;
    if (point.x < 0 || point.y < 0 || point.x > size_.x || point.y > size_.y) return ray;
    for (const Solid& solid : volume_.solids) {
      const float distance = solid.distance(point);
      const float cover = glm::clamp(0.5F - distance / pixel, 0.0F, 1.0F);
      if (cover == 0) continue;
      constexpr float rim_width = 0.02F;  // In domain heights.
      const float rim = glm::clamp(1 + distance / (rim_width * size_.y), 0.0F, 1.0F);
      const float facing =
          0.75F + 0.25F * rim * rim * glm::dot(solid.normal(point), volume_.to_light);
      composite(ray, obstacle_ * facing, cover);
    }
    absorb(ray, sample_cubic(point), volume_.step);
    return ray;
  }

  Accumulated march(vec3 eye, vec3 direction) const {
    Accumulated ray;
    const vec3 inverse = 1.0F / direction;
    const vec2 domain = intersect_box(eye, inverse, vec3(0), size_);
    if (domain.x >= domain.y) return ray;

    const Solid* hit_solid = nullptr;
    float end = domain.y;
    for (const Solid& solid : volume_.solids) {
      const std::optional<Solid::Hit> hit = solid.intersect(eye, direction);
      if (hit && hit->leave > domain.x && std::max(hit->enter, domain.x) < end) {
        end = std::max(hit->enter, domain.x);
        hit_solid = &solid;
      }
    }

    // Steps are counted from the domain's side, so that skipping empty space moves no sample.
    const vec2 smoke = intersect_box(eye, inverse, volume_.occupied.lo, volume_.occupied.hi);
    const float step = volume_.step;
    const float last = std::min(end, smoke.y);
    for (float i = std::floor((smoke.x - domain.x) / step);
         smoke.x < last && ray.transmittance > min_transmittance;) {
      const float from = domain.x + i * step;
      if (from >= last) break;
      const float length = std::min(step, end - from);
      const vec3 point = eye + (from + length / 2) * direction;
      const ivec3 brick = ivec3(glm::clamp(point, vec3(0), size_ - 0.5F)) / Volume::brick_size;
      if (*volume_.bricks.at(brick) == 0) {
        const float leave = intersect_box(eye, inverse, brick * Volume::brick_size,
                                          (brick + 1) * Volume::brick_size)
                                .y;
        i = std::max(i + 1, std::floor((leave - domain.x) / step));
        continue;
      }
      absorb(ray, sample_linear(point), length);
      ++i;
    }

    if (hit_solid != nullptr) {
      const vec3 point = eye + end * direction;
      const vec3 normal = hit_solid->normal(point);
      const float direct = std::max(glm::dot(normal, volume_.to_light), 0.0F);
      const float ambient = 0.25F + 0.08F * normal.y - 0.17F * glm::dot(normal, direction);
      composite(ray, obstacle_ * (ambient + 0.6F * direct * sample_linear(point + normal).y), 1);
    }
    return ray;
  }

 private:
  /// The distances at which a ray enters and leaves a box.
  static vec2 intersect_box(vec3 eye, vec3 inverse, vec3 lo, vec3 hi) {
    const vec3 near = glm::min((lo - eye) * inverse, (hi - eye) * inverse);
    const vec3 far = glm::max((lo - eye) * inverse, (hi - eye) * inverse);
    return {std::max({near.x, near.y, near.z, 0.0F}), std::min({far.x, far.y, far.z, far_away})};
  }

  static void composite(Accumulated& ray, vec3 colour, float cover) {
    ray.colour += ray.transmittance * cover * colour;
    ray.transmittance *= 1 - cover;
  }

  /// Applies Beer-Lambert absorption over `length` cells. `smoke` holds the density and the light.
  void absorb(Accumulated& ray, vec2 smoke, float length) const {
    if (smoke.x <= 0) return;
    const float cover = 1 - std::exp(-volume_.extinction * smoke.x * length);
    composite(ray, glm::mix(shaded_, lit_, smoke.y), cover);
  }

  vec2 sample_linear(vec3 point) const {
    const vec3 place = glm::clamp(point - 0.5F, vec3(0), size_ - 1.0F);
    const ivec3 size = volume_.cells.grid.size();
    const ivec3 cell = glm::min(ivec3(place), size - 2);
    const vec3 t = place - vec3(cell);
    const Index row = Index{2} * size.x;
    const auto pair = [](const float* v) { return vec4(v[0], v[1], v[2], v[3]); };
    const auto layer = [&](const float* v) { return glm::mix(pair(v), pair(v + row), t.y); };
    const float* first = volume_.cells.at(cell);
    const vec4 both = glm::mix(layer(first), layer(first + row * size.y), t.z);
    return glm::mix(vec2(both.x, both.y), vec2(both.z, both.w), t.x);
  }

  /// A 2D grid is shown much enlarged, where linear interpolation would show its cells.
  vec2 sample_cubic(vec3 point) const {
    if (*volume_.bricks.at(ivec3(glm::min(point, size_ - 0.5F)) / Volume::brick_size) == 0) {
      return vec2(0);
    }
    const vec3 corner = glm::floor(point - 0.5F);
    const vec4 across = catmull_rom(point.x - 0.5F - corner.x);
    const vec4 upward = catmull_rom(point.y - 0.5F - corner.y);
    const Box cells = volume_.cells.grid.cells();
    vec2 sum(0);
    for (int j = 0; j < 4; ++j) {
      for (int i = 0; i < 4; ++i) {
        const float* v = volume_.cells.at(cells.nearest(ivec3(corner) + ivec3(i - 1, j - 1, 0)));
        sum += across[i] * upward[j] * vec2(v[0], v[1]);
      }
    }
    return sum;
  }

  const Volume& volume_;
  vec3 size_;
  vec3 lit_;
  vec3 shaded_;
  vec3 obstacle_;
};

/// Keeps a direction off the axes, where distances to the sides of a box would be 0 times infinity.
vec3 off_axis(vec3 direction) {
  return glm::mix(direction, vec3(1e-7F), glm::lessThan(glm::abs(direction), vec3(1e-7F)));
}

}  // namespace

Image ray_march(const Volume& volume, const RenderOptions& render, const Rays& rays,
                glm::ivec2 size, Alpha alpha) {
  const Marcher marcher(volume, render);
  const float pixel = 2 * rays.up.y / static_cast<float>(size.y);
  Image image(size.x, size.y);
  parallel_for(size.y, 2, [&](int y) {
    for (int x = 0; x < size.x; ++x) {
      const vec2 uv = (vec2(x, size.y - 1 - y) + 0.5F) / vec2(size) * 2.0F - 1.0F;
      const vec3 across = uv.x * rays.right + uv.y * rays.up;
      const Accumulated ray =
          volume.cells.grid.dim() == 2
              ? marcher.shade_2d(rays.eye + across, pixel)
              : marcher.march(rays.eye, off_axis(glm::normalize(rays.forward + across)));
      vec4 colour(render.background, alpha == Alpha::straight ? 0 : 1);
      if (ray.transmittance < 1) {
        colour = alpha == Alpha::straight
                     ? vec4(ray.colour / (1 - ray.transmittance), 1 - ray.transmittance)
                     : vec4(ray.colour + ray.transmittance * render.background, 1);
      }
      for (int c = 0; c < 4; ++c) {
        image.at(x, y)[c] = to_byte(colour[c]);
      }
    }
  });
  return image;
}

}  // namespace billow
