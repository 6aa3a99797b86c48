#include "appearance/atlas.hpp"

#include <fmt/format.h>

#include <glm/matrix.hpp>
#include <numbers>

#include "appearance/sheets.hpp"
#include "core/error.hpp"
#include "grid/interpolation.hpp"

namespace billow {
namespace {

/// Returns the picture pixels per exemplar pixel. An exemplar is never enlarged.
float full_scale(const Exemplar& exemplar, const AppearanceOptions& options, int full_height) {
  return std::min(options.size * static_cast<float>(full_height) / exemplar.extent(), 1.0F);
}

glm::ivec2 scaled_size(const Exemplar& exemplar, float scale) {
  return glm::max(glm::ivec2(glm::round(scale * glm::vec2(exemplar.size()))), 1);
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

Sheets sheets_for(const LookFiles& files, const AppearanceOptions& options) {
  return {files, options.orient ? 4 : 12};
}

/// The moments of a video give as much choice as turned copies would.
int copies_for(const LookFiles& files, const AppearanceOptions& options) {
  const bool has_many_frames = files.exemplars().front().frames().size() >= 4;
  return options.orient ? Atlas::rotations : (options.rotate && !has_many_frames ? 4 : 1);
}

class AtlasMaker {
 public:
  AtlasMaker(const LookFiles& files, const AppearanceOptions& options, int height, int full_height)
      : options_(options),
        height_(height),
        full_height_(full_height),
        sheets_(sheets_for(files, options)),
        copies_(copies_for(files, options)) {
    float extent = static_cast<float>(height);
    float widest = 0;
    for (const Exemplar& exemplar : files.exemplars()) {
      const float scale = full_scale(exemplar, options, full_height) * static_cast<float>(height) /
                          static_cast<float>(full_height);
      const glm::vec2 size = sizes_.emplace_back(scaled_size(exemplar, scale));
      extent = std::min(extent, scale * exemplar.extent());
      widest = std::max(widest, options.orient ? glm::length(size) : std::max(size.x, size.y));
    }
    extent_ = extent;
    // At the coarsest level an exemplar is still a few patches wide.
    constexpr float min_patches_across = 2.5F;
    while (extent / static_cast<float>(1 << levels_) >
           min_patches_across * static_cast<float>(options.patch))
      ++levels_;
    const int block = 1 << (levels_ - 1);
    // The side is padded to a multiple of `block`, so that it halves exactly at every level.
    side_ = (static_cast<int>(widest + 2 * options.blur) / block + 3) * block;
  }

  std::vector<Atlas> make() const {
    const int sheets = sheets_.count();
    const int patch_radius = options_.patch / 2;
    std::vector<Atlas> atlases;
    for (int level = 0; level < levels_; ++level) {
      const int pitch = (side_ >> level) + 2 * patch_radius;
      atlases.push_back(
          {SearchImage({pitch, pitch * sheets * copies_}, options_, sheets_.classes())});
      atlases.back().patches =
          options_.orient ? pitch * pitch * sheets : atlases.back().image.pixels();
      atlases.back().extent = extent_ / static_cast<float>(1 << level);
      for (int tile = 0; tile < sheets * copies_; ++tile)
        atlases.back().later_tiles.push_back(tile - tile % sheets +
                                             sheets_.moment_beside(tile % sheets, 1));
      if (options_.orient) link_rotations(atlases.back(), side_ >> level);
    }
    for (int number = 0; number < sheets; ++number) {
      Layers upright = layers_of(number);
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
              rotated,
              {patch_radius, patch_radius + (side + 2 * patch_radius) * (copy * sheets + number)});
        }
      }
    }
    return atlases;
  }

 private:
  Layers layers_of(int sheet) const {
    const Grid tile = picture_grid(glm::ivec2(side_));
    Layers layers = sheets_.draw(sheet, tile, sizes_, options_.remove_motion);
    // The alpha is normalised, so that even a faint exemplar has an interior where it is densest.
    constexpr float interior_quantile = 0.7F;
    constexpr float min_alpha = 0.03F;
    const Field outline =
        blurred_alpha_of(layers.planes[Layers::alpha], options_, height_, full_height_);
    const float densest =
        std::max(quantile(outline, interior_quantile, outline, min_alpha), min_alpha);
    layers.planes[Layers::blurred_alpha] =
        plane_of(tile, [&](ivec3 p) { return std::min(outline[p] / densest, 1.0F); });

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

  const AppearanceOptions& options_;
  int height_;
  int full_height_;
  Sheets sheets_;
  int copies_;
  std::vector<glm::ivec2> sizes_;
  int levels_ = 1;
  int side_ = 0;
  float extent_ = 0;
};

}  // namespace

Field blurred_alpha_of(const Field& alpha, const AppearanceOptions& options, int height,
                       int full_height) {
  constexpr float min_deviation = 0.7F;
  // The paper gives a radius, which is about two deviations.
  return blurred_by(alpha, std::max(options.blur / 2 * static_cast<float>(height) /
                                        static_cast<float>(full_height),
                                    min_deviation));
}

double atlas_pixels(const LookFiles& files, const AppearanceOptions& options, int full_height) {
  int side = 0;
  for (const Exemplar& exemplar : files.exemplars()) {
    const glm::ivec2 size = scaled_size(exemplar, full_scale(exemplar, options, full_height));
    side = std::max({side, size.x, size.y});
  }
  return std::pow(side, 2) * copies_for(files, options) * (options.orient ? 2 : 1) *
         sheets_for(files, options).count();
}

void check_exemplars_fit(const LookFiles& files, const AppearanceOptions& options,
                         int full_height) {
  constexpr double most_pixels = 9e7;
  for (const Exemplar& exemplar : files.exemplars()) {
    const float scale = full_scale(exemplar, options, full_height);
    const glm::ivec2 size = scaled_size(exemplar, scale);
    const int across = std::min({size.x, size.y, static_cast<int>(scale * exemplar.extent())});
    if (across >= options.patch) continue;
    throw InputError(
        fmt::format("{}: what is visible of it is {} pixels across{}, smaller than a patch of {}",
                    exemplar.path(), across,
                    scale < 1 ? " at this look.size and picture.height" : "", options.patch));
  }
  if (atlas_pixels(files, options, full_height) > most_pixels) {
    throw InputError(
        "the exemplars and their turned copies would have over 90 million pixels; lower look.size");
  }
}

std::vector<Atlas> make_atlases(const LookFiles& files, const AppearanceOptions& options,
                                int height, int full_height) {
  check_exemplars_fit(files, options, full_height);
  return AtlasMaker(files, options, height, full_height).make();
}

}  // namespace billow
