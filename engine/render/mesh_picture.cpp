#include "render/mesh_picture.hpp"

#include <glm/glm.hpp>

#include "core/parallel.hpp"
#include "core/srgb.hpp"
#include "render/rays.hpp"

namespace billow {
namespace {

/// Sees the stage as the smoke's camera sees a grid of its shape, which has y up.
class MeshCamera {
 public:
  MeshCamera(const MeshStage& stage, Camera camera, glm::ivec2 size)
      : turn_(stage.z_up ? glm::mat3(1, 0, 0, 0, 0, -1, 0, 1, 0) : glm::mat3(1)),
        middle_((stage.lowest + stage.highest) / 2.0F),
        size_(size) {
    constexpr float cells_across = 1000;
    const vec3 sides = glm::abs(turn_ * (stage.highest - stage.lowest));
    height_ = std::max(sides.y, 1e-30F);
    scale_ = cells_across / std::max({sides.x, sides.y, sides.z});
    const Grid grid(3, glm::max(ivec3(scale_ * sides), 2));
    camera.fit = Fit::smoke;
    rays_ = camera_rays(grid, camera, size_.x / size_.y);
    rays_.eye -= vec3(grid.size()) / 2.0F;
    // A liquid fills its box more than smoke does, so the view widens until that nearly fits.
    float reach = 0;
    for_each_cell({ivec3(0), ivec3(2)}, [&](ivec3 corner) {
      const glm::vec2 place = glm::abs(
          2.0F * glm::vec2(project(glm::mix(stage.lowest, stage.highest, vec3(corner)))) / size_ -
          1.0F);
      reach = std::max({reach, place.x, place.y});
    });
    const float widening = 0.97F * reach / camera.zoom;
    rays_.right *= widening;
    rays_.up *= widening;
  }

  vec3 turned(vec3 vector) const { return turn_ * vector; }
  float height_of(vec3 position) const { return 0.5F + turned(position - middle_).y / height_; }
  vec3 from_eye(vec3 position) const { return scale_ * turned(position - middle_) - rays_.eye; }

  /// Returns the column, the row from the top, and one over the depth.
  vec3 project(vec3 position) const {
    const vec3 way = from_eye(position);
    const float nearness = 1 / std::max(glm::dot(way, rays_.forward), 1.0F);
    const glm::vec2 place(glm::dot(way, rays_.right) / glm::dot(rays_.right, rays_.right),
                          -glm::dot(way, rays_.up) / glm::dot(rays_.up, rays_.up));
    return {(place * nearness + 1.0F) / 2.0F * size_, nearness};
  }

 private:
  glm::mat3 turn_;
  vec3 middle_;
  glm::vec2 size_;
  float height_ = 1;
  float scale_ = 1;
  Rays rays_;
};

/// A sun, a sky that is mirrored at grazing angles, and the glow of what is redder than it is blue.
class MeshLight {
 public:
  explicit MeshLight(const RenderOptions& render)
      : render_(render),
        to_sun_(render.to_light()),
        sun_(0.85F * from_srgb(render.lit)),
        gain_(std::exp2(render.exposure)) {
    for (int byte = 0; byte < 256; ++byte)
      linear_[byte] = from_srgb(static_cast<float>(byte) / 255);
  }

  vec3 albedo(glm::u8vec3 colour) const {
    return {linear_[colour.r], linear_[colour.g], linear_[colour.b]};
  }

  /// `height` runs from 0 at the bottom of the stage to 1 at its top.
  vec3 shade(vec3 colour, vec3 normal, vec3 to_eye, float height) const {
    constexpr vec3 sky(0.66F, 0.76F, 0.86F);
    if (glm::dot(normal, to_eye) < -0.3F) normal = -normal;
    const float smoothness = render_.gloss * (1 - std::min({colour.r, colour.g, colour.b}));
    // What is glossy is clear, so light passes through its crests and is lost in its depths.
    const float clarity = glm::mix(1.0F, 0.3F + 2 * height * height * height, smoothness);
    const vec3 light = clarity * (sun_ * std::max(glm::dot(normal, to_sun_), 0.0F) +
                                  sky * (0.45F + 0.3F * normal.y));
    const float grazing = 1 - std::clamp(glm::dot(normal, to_eye), 0.0F, 1.0F);
    const float mirrored = 0.012F + 0.5F * std::pow(grazing, 5.0F);
    const float focus = 90 + 900 * smoothness * smoothness;
    const float glint = std::exp(focus * (glm::dot(normal, glm::normalize(to_sun_ + to_eye)) - 1));
    return gain_ * (colour * (light + render_.glow * std::max(colour.r - colour.b, 0.0F)) +
                    smoothness * (mirrored * sky * sky + (0.7F + smoothness) * glint * sun_));
  }

 private:
  const RenderOptions& render_;
  vec3 to_sun_;
  vec3 sun_;
  float gain_;
  std::array<float, 256> linear_{};
};

struct Fragment {
  int triangle = -1;
  float nearness = 0;
  vec3 weights{0};
};

float cross_2d(glm::vec2 a, glm::vec2 b) { return a.x * b.y - a.y * b.x; }

/// Returns the nearest triangle at each point of `band`, row by row.
std::vector<Fragment> rasterise(const Mesh& mesh, const std::vector<vec3>& projected,
                                const std::vector<int>& triangles, const Box& band) {
  std::vector<Fragment> fragments(band.volume());
  for (const int index : triangles) {
    const ivec3 t = mesh.triangles[index];
    const glm::vec2 a = projected[t.x];
    const glm::vec2 b = projected[t.y];
    const glm::vec2 c = projected[t.z];
    const float area = cross_2d(b - a, c - a);
    if (area == 0) continue;
    const auto pixel_after = [&](glm::vec2 p) {
      return ivec3(glm::clamp(glm::ceil(p - 0.5F), glm::vec2(band.lo), glm::vec2(band.hi)), 0);
    };
    const Box pixels{pixel_after(glm::min(a, glm::min(b, c))),
                     pixel_after(glm::max(a, glm::max(b, c))) + unit(2)};
    for_each_cell(pixels, [&](ivec3 pixel) {
      const glm::vec2 p = glm::vec2(pixel) + 0.5F;
      const vec3 weights =
          vec3(cross_2d(b - p, c - p), cross_2d(c - p, a - p), cross_2d(a - p, b - p)) / area;
      if (std::min({weights.x, weights.y, weights.z}) < 0) return;
      const float nearness =
          glm::dot(weights, {projected[t.x].z, projected[t.y].z, projected[t.z].z});
      Fragment& fragment = fragments[(pixel.y - band.lo.y) * band.hi.x + pixel.x];
      if (nearness > fragment.nearness) fragment = {index, nearness, weights};
    });
  }
  return fragments;
}

}  // namespace

LinearImage draw_mesh(const TexturedMesh& surface, const MeshStage& stage,
                      const RenderOptions& render, const Camera& camera, glm::ivec2 size,
                      int oversampling) {
  const Mesh& mesh = surface.mesh;
  const glm::ivec2 points = size * oversampling;
  const MeshCamera view(stage, camera, points);
  const MeshLight light(render);
  // Triangles are about as small as pixels, so it is enough to light their corners.
  std::vector<vec3> projected(mesh.positions.size());
  std::vector<vec3> lit(projected.size());
  parallel_for(static_cast<int>(projected.size()), 4096, [&](int i) {
    projected[i] = view.project(mesh.positions[i]);
    lit[i] = light.shade(light.albedo(surface.colours[i]), view.turned(surface.normals[i]),
                         -glm::normalize(view.from_eye(mesh.positions[i])),
                         view.height_of(mesh.positions[i]));
  });

  const int rows = 16 * oversampling;
  std::vector<std::vector<int>> bands((points.y + rows - 1) / rows);
  const auto band_of = [&](float y) {
    return static_cast<int>(std::clamp(y, 0.0F, static_cast<float>(points.y - 1))) / rows;
  };
  for (int index = 0; const ivec3 t : mesh.triangles) {
    const auto [top, bottom] = std::minmax({projected[t.x].y, projected[t.y].y, projected[t.z].y});
    for (int band = band_of(top); band <= band_of(bottom); ++band) bands[band].push_back(index);
    ++index;
  }

  LinearImage picture(size.x, size.y);
  const float share = 1 / static_cast<float>(oversampling * oversampling);
  run_tasks(static_cast<int>(bands.size()), [&](int index) {
    const Box band{{0, index * rows, 0}, {points.x, std::min((index + 1) * rows, points.y), 1}};
    const std::vector<Fragment> fragments = rasterise(mesh, projected, bands[index], band);
    const Fragment* fragment = fragments.data();
    for_each_cell(band, [&](ivec3 p) {
      const auto& [triangle, nearness, weights] = *fragment++;
      if (triangle < 0) return;
      const ivec3 t = mesh.triangles[triangle];
      picture.at(p.x / oversampling, p.y / oversampling) +=
          share * glm::vec4(glm::mat3(lit[t.x], lit[t.y], lit[t.z]) * weights, 1);
    });
  });
  return picture;
}

}  // namespace billow
