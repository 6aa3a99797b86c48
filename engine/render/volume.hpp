#pragma once

#include <span>
#include <vector>

#include "grid/array.hpp"
#include "grid/channel.hpp"
#include "render/options.hpp"
#include "render/rays.hpp"
#include "solver/solid.hpp"

namespace billow {

inline bool is_drawn(std::string_view channel) {
  return is_flame(channel) || channel == temperature_name || is_colour(channel);
}

/// The smoke of a fire is soot, also in frames with no flame. A fire with no smoke has a copy of
/// its flame for a density, which is not drawn.
enum class DensityIs : std::uint8_t { smoke, soot, hidden };

/// What a picture shows.
struct Subject {
  const Field& density;
  std::span<const Channel> channels;
  std::span<const Solid> solids;
  DensityIs density_is = DensityIs::smoke;
};

/// The light on a square of the domain's floor.
struct Ground {
  /// It is a 2D array over x and z, with the shares of the sun and the sky, the glow of fire, and
  /// an alpha that fades toward the rim. It is empty if there is no ground.
  Array light;
  vec3 centre{0};
  float half_side = 0;
};

/// Lit smoke, ready for `ray_march` or for its GLSL version in `shaders/smoke.frag`. Both take
/// every constant from this struct, so they draw the same picture. It serves any camera.
///
/// Its voxels only cover the box around the smoke and the solids, and are smaller than the cells of
/// a coarse flow. All its places and lengths are in voxels, and all its colours are linear.
struct Volume {
  static constexpr int brick_size = 4;

  /// The density, and the shares that get there of the direct sun, the scattered sun and the sky.
  Array voxels;
  Array colours;  ///< The smoke's colour times its density, and a spare; or it is empty.
  Array fire;  ///< The light given off along one voxel, and the glow from other flames; or empty.
  /// On a grid `brick_size` times coarser, the distance in bricks to one where a sample may meet
  /// smoke or flame.
  Array bricks;
  Ground ground;
  std::vector<Solid> solids;  ///< All are plain, but the last may be an upright outline.
  Box domain;
  int refinement = 1;  ///< A cell of the flow is this many voxels wide.

  float extinction = 0;  ///< The optical depth of one voxel at density 1.
  float step = 1;        ///< The distance between the samples of a ray.
  float anisotropy = 0;
  float gain = 1;  ///< The exposure multiplies all light by this.
  vec3 to_light{0, 1, 0};
  vec3 lit{1};
  vec3 shaded{0};
  vec3 glow_colour{0};
  vec3 smoke_colour{1};  ///< It holds where there are no `colours`.
  vec3 obstacle_colour{0};
  vec3 ground_colour{0};

  /// The density at a point given in the cells of the flow.
  float density_at(vec3 point) const;
  /// Moves rays from the cells of the flow to the voxels.
  Rays in_voxels(const Rays& rays) const;
  /// The width of a voxel in a picture of `height` pixels, at about the middle of the domain.
  float pixels_per_voxel(const Rays& rays, int height) const;
};

/// Its voxels take over the memory of `spare`, which is quicker than getting new pages.
Volume light_smoke(const Subject& subject, const RenderOptions& render, Array spare = {});

}  // namespace billow
