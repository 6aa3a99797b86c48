#include "appearance/atlas.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <glm/matrix.hpp>
#include <numbers>

#include "appearance/optical_flow.hpp"
#include "core/error.hpp"
#include "grid/interpolation.hpp"

namespace billow {
namespace {

/// Returns the picture pixels per exemplar pixel. An exemplar is never enlarged.
float full_scale(const Exemplar& exemplar, const AppearanceOptions& options, int full_height) {
  return std::min(options.size * static_cast<float>(full_height) / exemplar.extent(), 1.0F);
}

glm::ivec2 scaled_size(const Exemplar& exemplar, float scale) {
  return glm::max(
      glm::ivec2(glm::round(scale * glm::vec2(exemplar.at(1).width, exemplar.at(1).height))), 1);
}

enum class Edges : std::uint8_t { faded, clamped };

/// Resizes `image` to `size` and centres it in `tile`. Faded edges hide where the border of the
/// image cuts the exemplar off.
Colours centred_in(const Grid& tile, const Image& image, glm::ivec2 size,
                   Edges edges = Edges::faded) {
  constexpr float side_over_fade_width = 25;
  const Colours colours = to_colours(resized_image(image, size.x, size.y));
  const ivec3 corner((glm::ivec2(tile.size()) - size) / 2, 0);
  const float fade =
      std::max(static_cast<float>(std::min(size.x, size.y)) / side_over_fade_width, 1.0F);
  return planes_of<4>([&](int channel) {
    return plane_of(tile, [&](ivec3 p) {
      const glm::ivec2 from_edge =
          glm::min(glm::ivec2(p - corner), size - 1 - glm::ivec2(p - corner));
      const float share =
          glm::smoothstep(-1.0F, fade, static_cast<float>(std::min(from_edge.x, from_edge.y)));
      return (edges == Edges::faded ? share : 1) *
             colours[channel][colours[channel].samples().nearest(p - corner)];
    });
  });
}

/// Returns the brightness, normalised from 0 in the exemplar's darkest parts to 1 in its brightest.
Field parameter_by_brightness(const Colours& colours, float blur) {
  const Field cover = blurred_by(colours[3], blur);
  const Field light = blurred_by(brightness_of(colours), blur);
  const Field level =
      plane_of(cover.grid(), [&](ivec3 p) { return light[p] / std::max(cover[p], 1e-3F); });
  constexpr float dark_quantile = 0.1F;
  constexpr float bright_quantile = 0.95F;
  constexpr float min_cover = 0.1F;
  const float least = quantile(level, dark_quantile, cover, min_cover);
  const float span = std::max(quantile(level, bright_quantile, cover, min_cover) - least, 1e-3F);
  return plane_of(cover.grid(),
                  [&](ivec3 p) { return std::clamp((level[p] - least) / span, 0.0F, 1.0F); });
}

/// Returns the rotation that takes copy number `rotation`, of `rotations` in a full circle, back to
/// upright.
glm::mat2 to_upright(int rotation, int rotations) {
  const float angle =
      2 * std::numbers::pi_v<float> * static_cast<float>(rotation) / static_cast<float>(rotations);
  return {std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle)};
}

glm::vec2 rotate_about_centre(const glm::mat2& matrix, glm::ivec2 pixel, int side) {
  const float middle = static_cast<float>(side) / 2;
  return middle + matrix * (glm::vec2(pixel) + 0.5F - middle);
}

class AtlasMaker {
 public:
  AtlasMaker(const LookFiles& files, const AppearanceOptions& options, int height, int full_height)
      : files_(files),
        options_(options),
        height_(height),
        full_height_(full_height),
        copies_(options.orient ? Atlas::rotations : (options.rotate ? 4 : 1)) {
    float extent = static_cast<float>(height);
    float widest = 0;
    for (const Exemplar& exemplar : files.exemplars()) {
      const float scale = full_scale(exemplar, options, full_height) * static_cast<float>(height) /
                          static_cast<float>(full_height);
      const glm::vec2 size = sizes_.emplace_back(scaled_size(exemplar, scale));
      extent = std::min(extent, scale * exemplar.extent());
      widest = std::max(widest, options.orient ? glm::length(size) : std::max(size.x, size.y));
    }
    // At the coarsest level an exemplar is still a few patches wide.
    constexpr float min_patches_across = 2.5F;
    while (extent / static_cast<float>(1 << levels_) >
           min_patches_across * static_cast<float>(options.patch))
      ++levels_;
    const int block = 1 << (levels_ - 1);
    // The side is padded to a multiple of `block`, so that it halves exactly at every level.
    side_ = (static_cast<int>(widest + 2 * options.blur) / block + 3) * block;
  }

  std::vector<Atlas> make(int frame) const {
    const int exemplars = static_cast<int>(sizes_.size());
    const int patch_radius = options_.patch / 2;
    std::vector<Atlas> atlases;
    for (int level = 0; level < levels_; ++level) {
      const int pitch = (side_ >> level) + 2 * patch_radius;
      atlases.push_back(
          {SearchImage({pitch, pitch * exemplars * copies_}, options_, classes_of(files_))});
      atlases.back().patches =
          options_.orient ? pitch * pitch * exemplars : atlases.back().image.pixels();
      if (options_.orient) link_rotations(atlases.back(), side_ >> level);
    }
    for (int number = 0; number < exemplars; ++number) {
      Layers upright = layers_of(number, frame);
      for (int level = 0; level < levels_; ++level) {
        const int side = side_ >> level;
        upright = upright.resized_to(picture_grid(glm::ivec2(side)));
        for (int copy = 0; copy < copies_; ++copy) {
          const glm::mat2 matrix = to_upright(copy, copies_);
          const Layers rotated{planes_of<Layers::count>([&](int i) {
            return plane_of(upright.grid(), [&](ivec3 p) {
              return interpolate(upright.planes[i], {rotate_about_centre(matrix, p, side), 0.5F});
            });
          })};
          atlases[level].image.paste(
              rotated, {patch_radius,
                        patch_radius + (side + 2 * patch_radius) * (copy * exemplars + number)});
        }
      }
    }
    return atlases;
  }

 private:
  Layers layers_of(int number, int frame) const {
    const Exemplar& exemplar = files_.exemplars()[number];
    const Grid tile = picture_grid(glm::ivec2(side_));
    const auto extent = static_cast<float>(sizes_[number].x + sizes_[number].y) / 2;
    // These Gaussian deviations are in pixels.
    const float brightness_blur = extent / 50;
    const float flow_smoothing = extent / 16;
    const auto parameter_of = [&](const Colours& colours) {
      if (exemplar.parameter_map())
        return brightness_of(
            centred_in(tile, *exemplar.parameter_map(), sizes_[number], Edges::clamped));
      if (files_.parameter_is_brightness())
        return parameter_by_brightness(colours, brightness_blur);
      return plane_of(tile, [&](ivec3) {
        return (static_cast<float>(number) + 0.5F) / static_cast<float>(sizes_.size());
      });
    };

    Layers layers;
    Colours now = centred_in(tile, exemplar.at(frame), sizes_[number]);
    Colours before = centred_in(tile, exemplar.at(frame - 1), sizes_[number]);
    layers.planes[Layers::parameter] = parameter_of(now);
    layers.planes[Layers::parameter_before] = parameter_of(before);
    // The alpha is normalised, so that even a faint exemplar has an interior where it is densest.
    constexpr float interior_quantile = 0.7F;
    constexpr float min_alpha = 0.03F;
    const Field outline = blurred_alpha_of(now[3], options_, height_, full_height_);
    const float densest =
        std::max(quantile(outline, interior_quantile, outline, min_alpha), min_alpha);
    layers.planes[Layers::blurred_alpha] =
        plane_of(tile, [&](ivec3 p) { return std::min(outline[p] / densest, 1.0F); });

    std::optional<Motion> motion;
    if (exemplar.is_video() && options_.remove_motion)
      motion = smooth_optical_flow(brightness_of(before), brightness_of(now), flow_smoothing);
    std::move(now.begin(), now.end(), &layers.planes[Layers::now]);
    std::move(before.begin(), before.end(), &layers.planes[Layers::before]);
    for (int i = Layers::before; motion && i < Layers::count; ++i)
      layers.planes[i] = warped(layers.planes[i], *motion);
    return layers;
  }

  void link_rotations(Atlas& atlas, int side) const {
    const int patch_radius = options_.patch / 2;
    const int pitch = atlas.image.width();
    atlas.rotated.resize(atlas.image.pixels());
    atlas.upright.resize(atlas.image.pixels());
    for (int rotation = 0; rotation < copies_; ++rotation) {
      const glm::mat2 matrix = to_upright(rotation, copies_);
      for (int patch = 0; patch < atlas.patches; ++patch) {
        const int tile = patch / (pitch * pitch) * pitch * pitch;
        const auto moved = [&](const glm::mat2& by) {
          const glm::vec2 place =
              rotate_about_centre(by, atlas.image.place_of(patch - tile) - patch_radius, side);
          return tile + atlas.image.pixel_at(
                            glm::clamp(glm::ivec2(glm::floor(place)), 0, side - 1) + patch_radius);
        };
        atlas.rotated[rotation * atlas.patches + patch] =
            rotation * atlas.patches + moved(glm::transpose(matrix));
        atlas.upright[rotation * atlas.patches + patch] = moved(matrix);
      }
    }
  }

  const LookFiles& files_;
  const AppearanceOptions& options_;
  int height_;
  int full_height_;
  int copies_;
  std::vector<glm::ivec2> sizes_;
  int levels_ = 1;
  int side_ = 0;
};

}  // namespace

int classes_of(const LookFiles& files) {
  constexpr int classes_in_a_map = 4;
  return files.options().parameter_map.empty() ? static_cast<int>(files.exemplars().size())
                                               : classes_in_a_map;
}

Field blurred_alpha_of(const Field& alpha, const AppearanceOptions& options, int height,
                       int full_height) {
  constexpr float min_deviation = 0.7F;
  // The paper gives a radius, which is about two deviations.
  return blurred_by(alpha, std::max(options.blur / 2 * static_cast<float>(height) /
                                        static_cast<float>(full_height),
                                    min_deviation));
}

void check_exemplars_fit(const LookFiles& files, const AppearanceOptions& options,
                         int full_height) {
  constexpr double most_pixels = 3e7;
  double pixels = 0;
  for (const Exemplar& exemplar : files.exemplars()) {
    const float scale = full_scale(exemplar, options, full_height);
    const glm::ivec2 size = scaled_size(exemplar, scale);
    pixels = std::max(pixels, std::pow(std::max(size.x, size.y), 2) *
                                  (options.orient ? 2 * Atlas::rotations : 4));
    const int across = std::min({size.x, size.y, static_cast<int>(scale * exemplar.extent())});
    if (across >= options.patch) continue;
    throw InputError(
        fmt::format("{}: what is visible of it is {} pixels across{}, smaller than a patch of {}",
                    exemplar.path(), across,
                    scale < 1 ? " at this look.size and picture.height" : "", options.patch));
  }
  if (pixels * static_cast<double>(files.exemplars().size()) > most_pixels) {
    throw InputError(
        "the exemplars and their turned copies would have over 30 million pixels; lower look.size");
  }
}

std::vector<Atlas> make_atlases(const LookFiles& files, const AppearanceOptions& options,
                                int height, int full_height, int frame) {
  check_exemplars_fit(files, options, full_height);
  return AtlasMaker(files, options, height, full_height).make(frame);
}

}  // namespace billow
