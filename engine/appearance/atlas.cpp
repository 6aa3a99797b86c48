#include "appearance/atlas.hpp"

#include <fmt/core.h>

#include <glm/matrix.hpp>
#include <numbers>

#include "appearance/optical_flow.hpp"
#include "core/error.hpp"
#include "grid/interpolation.hpp"

namespace billow {
namespace {

/// Pixels of the picture for each of the exemplar's, which is never enlarged.
float full_scale(const Exemplar& exemplar, const AppearanceOptions& options, int full_height) {
  return std::min(options.size * static_cast<float>(full_height) / exemplar.extent(), 1.0F);
}

glm::ivec2 scaled_size(const Exemplar& exemplar, float scale) {
  return glm::max(
      glm::ivec2(glm::round(scale * glm::vec2(exemplar.at(1).width, exemplar.at(1).height))), 1);
}

/// `image` at `size`, in the middle of `tile`. Where it is cut off by its own edge, it fades out.
Colours centred_in(const Grid& tile, const Image& image, glm::ivec2 size, bool fades = true) {
  const Colours colours = to_colours(resized_image(image, size.x, size.y));
  const ivec3 corner((glm::ivec2(tile.size()) - size) / 2, 0);
  const float fade = std::max(static_cast<float>(std::min(size.x, size.y)) / 25, 1.0F);
  return planes_of<4>([&](int channel) {
    return plane_of(tile, [&](ivec3 p) {
      const glm::ivec2 from_edge =
          glm::min(glm::ivec2(p - corner), size - 1 - glm::ivec2(p - corner));
      const float share =
          glm::smoothstep(-1.0F, fade, static_cast<float>(std::min(from_edge.x, from_edge.y)));
      return (fades ? share : 1) * colours[channel][colours[channel].samples().nearest(p - corner)];
    });
  });
}

/// Brightness as a share of the way from the exemplar's darkest parts to its brightest.
Field parameter_by_brightness(const Colours& colours, float blur) {
  const Field cover = blurred_by(colours[3], blur);
  const Field light = blurred_by(brightness_of(colours), blur);
  const Field level =
      plane_of(cover.grid(), [&](ivec3 p) { return light[p] / std::max(cover[p], 1e-3F); });
  const float least = quantile(level, 0.1F, cover, 0.1F);
  const float span = std::max(quantile(level, 0.95F, cover, 0.1F) - least, 1e-3F);
  return plane_of(cover.grid(),
                  [&](ivec3 p) { return std::clamp((level[p] - least) / span, 0.0F, 1.0F); });
}

/// How a point's place about the middle of a tile changes from the `turn`th copy to the upright
/// one.
glm::mat2 untwist(int turn, int turns) {
  const float angle =
      2 * std::numbers::pi_v<float> * static_cast<float>(turn) / static_cast<float>(turns);
  return {std::cos(angle), -std::sin(angle), std::sin(angle), std::cos(angle)};
}

glm::vec2 about_the_middle(const glm::mat2& matrix, glm::ivec2 pixel, int side) {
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
        copies_(options.orient ? Atlas::turns : (options.rotate ? 4 : 1)) {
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
    while (extent / static_cast<float>(1 << levels_) > 2.5F * static_cast<float>(options.patch))
      ++levels_;
    const int block = 1 << (levels_ - 1);
    side_ = (static_cast<int>(widest + 2 * options.blur) / block + 3) * block;
  }

  std::vector<Atlas> make(int frame) const {
    const int exemplars = static_cast<int>(sizes_.size());
    const int reach = options_.patch / 2;
    std::vector<Atlas> atlases;
    for (int level = 0; level < levels_; ++level) {
      const int pitch = (side_ >> level) + 2 * reach;
      atlases.push_back(
          {Sheet({pitch, pitch * exemplars * copies_}, options_, classes_of(files_))});
      atlases.back().patches =
          options_.orient ? pitch * pitch * exemplars : atlases.back().sheet.pixels();
      if (options_.orient) link_turns(atlases.back(), side_ >> level);
    }
    for (int number = 0; number < exemplars; ++number) {
      Layers upright = layers_of(number, frame);
      for (int level = 0; level < levels_; ++level) {
        const int side = side_ >> level;
        upright = upright.resized_to(picture_grid(glm::ivec2(side)));
        for (int copy = 0; copy < copies_; ++copy) {
          const glm::mat2 matrix = untwist(copy, copies_);
          const Layers turned{planes_of<Layers::count>([&](int i) {
            return plane_of(upright.grid(), [&](ivec3 p) {
              return interpolate(upright.planes[i], {about_the_middle(matrix, p, side), 0.5F});
            });
          })};
          atlases[level].sheet.paste(
              turned, {reach, reach + (side + 2 * reach) * (copy * exemplars + number)});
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
    const auto parameter_of = [&](const Colours& colours) {
      if (exemplar.parameter_map())
        return brightness_of(centred_in(tile, *exemplar.parameter_map(), sizes_[number], false));
      if (files_.parameter_is_brightness()) return parameter_by_brightness(colours, extent / 50);
      return plane_of(tile, [&](ivec3) {
        return (static_cast<float>(number) + 0.5F) / static_cast<float>(sizes_.size());
      });
    };

    Layers layers;
    Colours now = centred_in(tile, exemplar.at(frame), sizes_[number]);
    Colours before = centred_in(tile, exemplar.at(frame - 1), sizes_[number]);
    layers.planes[Layers::parameter] = parameter_of(now);
    layers.planes[Layers::parameter_before] = parameter_of(before);
    // A faint exemplar has an interior too: where it is densest.
    const Field outline = outline_of(now[3], options_, height_, full_height_);
    const float densest = std::max(quantile(outline, 0.7F, outline, 0.03F), 0.03F);
    layers.planes[Layers::outline] =
        plane_of(tile, [&](ivec3 p) { return std::min(outline[p] / densest, 1.0F); });

    std::optional<Motion> motion;
    if (exemplar.is_video() && options_.remove_motion)
      motion = smooth_optical_flow(brightness_of(before), brightness_of(now), extent / 16);
    std::move(now.begin(), now.end(), &layers.planes[Layers::now]);
    std::move(before.begin(), before.end(), &layers.planes[Layers::before]);
    for (int i = Layers::before; motion && i < Layers::count; ++i)
      layers.planes[i] = warped(layers.planes[i], *motion);
    return layers;
  }

  void link_turns(Atlas& atlas, int side) const {
    const int reach = options_.patch / 2;
    const int pitch = atlas.sheet.width();
    atlas.turned.resize(atlas.sheet.pixels());
    atlas.upright.resize(atlas.sheet.pixels());
    for (int turn = 0; turn < copies_; ++turn) {
      const glm::mat2 matrix = untwist(turn, copies_);
      for (int patch = 0; patch < atlas.patches; ++patch) {
        const int tile = patch / (pitch * pitch) * pitch * pitch;
        const auto moved = [&](const glm::mat2& by) {
          const glm::vec2 place =
              about_the_middle(by, atlas.sheet.place_of(patch - tile) - reach, side);
          return tile + atlas.sheet.pixel_at(
                            glm::clamp(glm::ivec2(glm::floor(place)), 0, side - 1) + reach);
        };
        atlas.turned[turn * atlas.patches + patch] =
            turn * atlas.patches + moved(glm::transpose(matrix));
        atlas.upright[turn * atlas.patches + patch] = moved(matrix);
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
  constexpr int of_a_map = 4;
  return files.options().parameter_map.empty() ? static_cast<int>(files.exemplars().size())
                                               : of_a_map;
}

Field outline_of(const Field& alpha, const AppearanceOptions& options, int height,
                 int full_height) {
  // The paper gives a radius, which is about two deviations.
  return blurred_by(alpha, std::max(options.blur / 2 * static_cast<float>(height) /
                                        static_cast<float>(full_height),
                                    0.7F));
}

void check_exemplars_fit(const LookFiles& files, const AppearanceOptions& options,
                         int full_height) {
  constexpr double most_pixels = 3e7;
  double pixels = 0;
  for (const Exemplar& exemplar : files.exemplars()) {
    const float scale = full_scale(exemplar, options, full_height);
    const glm::ivec2 size = scaled_size(exemplar, scale);
    pixels = std::max(
        pixels, std::pow(std::max(size.x, size.y), 2) * (options.orient ? 2 * Atlas::turns : 4));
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
