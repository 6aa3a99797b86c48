#include "render/volume.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "core/srgb.hpp"
#include "grid/calculus.hpp"
#include "grid/upsample.hpp"
#include "render/black_body.hpp"
#include "render/ground.hpp"
#include "render/light_sweep.hpp"
#include "render/tone.hpp"

namespace billow {
namespace {

/// A 2D grid is drawn as a slab of smoke this many domain heights thick.
constexpr float slab_thickness = 0.05F;
/// Shadows are weakened by this factor in 2D, since little light enters a slab through its edge.
constexpr float slab_shadow = 0.4F;
/// Most of the light of a flame leaves a slab through its faces.
constexpr float slab_glow = 0.2F;

/// Writes the light of the flames, and their mean colour.
void light_flames(const Voxels& voxels, const RenderOptions& render, float brightness,
                  Volume& volume) {
  if (!voxels.flame || brightness == 0) return;
  const Field& flame = *voxels.flame;
  volume.fire = Array(flame.grid(), 4);
  const auto total = Region(flame.samples()).fold<vec3>([&](const Span& row) {
    vec3 sum(0);
    for (ivec3 cell = row.start; cell.x < row.end(); ++cell.x) {
      if (flame[cell] <= 0) continue;
      const float strength = flame[cell] / render.flame;
      // With no temperature, a flame is hottest where it is strongest.
      const float temperature =
          voxels.temperature ? (*voxels.temperature)[cell] : 1.5F * (1 + std::min(strength, 1.0F));
      const vec3 light = brightness * strength * black_body(render.kelvin * temperature);
      std::copy_n(&light.x, 3, volume.fire.at(cell));
      sum += light;
    }
    return sum;
  });
  volume.glow_colour = total / (total.r + 1e-30F);
}

Array interleaved(std::span<const Field> colours) {
  if (colours.empty()) return {};
  Array array(colours.front().grid(), 4);
  for_each_cell(Region(array.grid.cells()), [&](ivec3 cell) {
    for (int c = 0; c < 3; ++c) array.at(cell)[c] = colours[c][cell];
  });
  return array;
}

/// Casts the sun's shadows, and joins all the light with the density.
void light_voxels(const Voxels& voxels, const SoftLight& soft, float extinction, vec3 sun,
                  float scattering, Volume& volume) {
  const Grid& grid = voxels.density.grid();
  const auto upsampled = [&](const Field& half) {
    Upsampler upsampler(half.grid(), grid, 2, centred);
    upsampler.load(half);
    return upsampler;
  };
  const Upsampler sky = upsampled(soft.sky);
  const Upsampler scattered = upsampled(soft.scattered);
  const Upsampler glow = soft.emission ? upsampled(soft.glow) : Upsampler();
  volume.voxels.reshape(grid, 4);

  const float per_layer = extinction * glm::length(sun);
  const auto depths_of = [&, per_layer](const Span& row, float* depths) {
    const float* density = &voxels.density[row.start];
    for (int x = 0; x < row.length; ++x) depths[x] = per_layer * density[x];
    add_solids(voxels.solids, row, 1, depths);
  };
  shine(grid, {sun}, depths_of, [&, scattering](const Span& row, const float* sunlight) {
    RowBuffer<float> skies;
    RowBuffer<float> bounces;
    const float* density = &voxels.density[row.start];
    sky.read(row, skies.data());
    scattered.read(row, bounces.data());
    float* out = volume.voxels.at(row.start);
    for (Index x = 0; x < row.length; ++x) {
      // The sky's light is scattered on too, so even a flat wall of smoke, which sees half the
      // sky, gets most of it.
      constexpr float bounce = 1.5F;
      const float open = skies[x] * (1 + bounce) / (1 + bounce * skies[x]);
      out[4 * x] = density[x];
      // Smoke in a crease is hemmed in by smoke that is in shadow, and gets less light back from
      // it.
      const float exposed = 0.2F + 0.8F * open;
      out[4 * x + 1] = (1 - scattering) * sunlight[x] * exposed;
      out[4 * x + 2] = scattering * bounces[x] * exposed;
      out[4 * x + 3] = open;
    }
    if (!soft.emission) return;
    glow.read(row, bounces.data());
    for (Index x = 0; x < row.length; ++x) volume.fire.at(row.start)[4 * x + 3] = bounces[x];
  });
}

/// A light that faces a slab enters through its face, and so casts no shadows along it. One from
/// behind has to get through the slab.
void light_through_the_face(vec3 to_light, float depth_at_density_1, Volume& volume) {
  constexpr float slanting =
      0.7F;  // From this sine of its angle to the face's normal on, none does.
  const float share = 1 - glm::length(glm::vec2(to_light)) / slanting;
  if (share <= 0) return;
  for_each_cell(Region(volume.voxels.grid.cells()), [&](ivec3 cell) {
    float* voxel = volume.voxels.at(cell);
    const float through = to_light.z < 0 ? transmittance_of(depth_at_density_1 * voxel[0]) : 1;
    voxel[1] = glm::mix(voxel[1], through, share);
    voxel[2] *= 1 - share;
  });
}

/// Thick smoke takes shorter steps, or the places where rays enter it would show as bands.
float step_for(float deepest_voxel, int refinement) {
  constexpr float depth_per_step = 0.6F;
  // A coarse flow thickens slowly from voxel to voxel.
  constexpr float most_for_smoothness = 2;
  return std::min(static_cast<float>(refinement), most_for_smoothness) *
         std::clamp(depth_per_step / (deepest_voxel + 1e-30F), 0.25F, 1.0F);
}

}  // namespace

float Volume::density_at(vec3 point) const {
  const ivec3 voxel = ivec3(glm::floor(point * static_cast<float>(refinement))) + domain.lo;
  return voxels.grid.cells().contains(voxel) ? *voxels.at(voxel) : 0;
}

Rays Volume::in_voxels(const Rays& rays) const {
  Rays moved = rays;
  moved.eye = rays.eye * static_cast<float>(refinement) + vec3(domain.lo);
  return moved;
}

float Volume::pixels_per_voxel(const Rays& rays, int height) const {
  const float distance = voxels.grid.dim() == 2 ? 1
                                                : glm::distance(in_voxels(rays).eye,
                                                                vec3(domain.lo + domain.hi) / 2.0F);
  return static_cast<float>(height) / (2 * distance * glm::length(rays.up));
}

Volume light_smoke(const Subject& subject, const RenderOptions& render, Array spare) {
  const Voxels voxels = voxels_of(subject);
  const bool flat = voxels.density.grid().dim() == 2;
  const auto height = static_cast<float>(voxels.domain.size().y);
  vec3 sun = render.to_light();
  if (flat) sun = glm::length(glm::vec2(sun)) > 1e-3F ? vec3(sun.x, sun.y, 0) : vec3(0, 1, 0);
  sun /= std::max({std::abs(sun.x), std::abs(sun.y), std::abs(sun.z)});
  Volume volume{.voxels = std::move(spare),
                .colours = interleaved(voxels.colours),
                .bricks = find_bricks(voxels),
                .solids = voxels.solids,
                .domain = voxels.domain,
                .refinement = voxels.refinement,
                .extinction = render.opacity / height,
                .anisotropy = render.anisotropy,
                .gain = std::exp2(render.exposure),
                .to_light = glm::normalize(sun),
                .lit = light_shown_as(render.lit),
                .shaded = light_shown_as(render.shaded),
                .obstacle_colour = light_shown_as(render.obstacle),
                .ground_colour = light_shown_as(render.ground_colour)};
  volume.step = flat ? slab_thickness * height
                     : step_for(volume.extinction * peak(voxels.density), voxels.refinement);
  light_flames(voxels, render, render.fire / height, volume);

  const float for_light = volume.extinction * render.shadow * (flat ? slab_shadow : 1);
  const SoftLight soft = soft_light(voxels, volume.fire, for_light, sun, render.occlusion);
  light_voxels(voxels, soft, for_light, sun, render.scattering, volume);
  if (flat) {
    volume.glow_colour *= slab_glow;
    light_through_the_face(render.to_light(), volume.extinction * render.shadow * volume.step,
                           volume);
  }
  if (subject.density_is == DensityIs::soot) volume.smoke_colour = from_srgb(render.soot);
  if (render.ground && !flat) volume.ground = light_ground(soft, voxels.domain, sun);
  return volume;
}

}  // namespace billow
