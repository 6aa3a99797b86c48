#include "surface/surface_atlas.hpp"

#include <fmt/format.h>

#include "core/error.hpp"

namespace billow {
namespace {

/// Pastes one tile, and returns how many patches it has. They lie wholly on opaque pixels of
/// `part`.
int paste_tile(const Layers& sharp, const Box& part, int tile, SearchImage& image) {
  constexpr int radius = surface_patch / 2;
  // A surface's colours are resampled on their way to it and back. Patches are compared under as
  // much blur, or smooth ones would always win.
  constexpr float resampling_blur = 0.6F;
  const glm::ivec2 corner(radius, radius + tile * image.width());
  image.paste({planes_of<Layers::count>(
                  [&](int i) { return blurred_by(sharp.planes[i], resampling_blur); })},
              corner);
  const Field solid = blurred_by(sharp.planes[Layers::alpha], radius / 2.0F);
  const Box centres = part.grown({-radius - 1, -radius - 1, 0});
  int patches = 0;
  for_each_cell(sharp.grid().cells(), [&](ivec3 p) {
    const int pixel = image.pixel_at(corner + glm::ivec2(p));
    const glm::vec4 colour = sharp.colour_at(p);
    image.colours[pixel] = colour / std::max(colour.a, 1e-3F);
    if (!centres.contains(p) || solid[p] < 0.9F) return;
    image.segments[pixel] =
        SearchImage::segment_of(1, sharp.planes[Layers::parameter][p], image.classes());
    ++patches;
  });
  return patches;
}

}  // namespace

glm::ivec2 size_on_surface(const Exemplar& exemplar, float width) {
  constexpr float widest = 1024;
  const glm::vec2 size =
      glm::vec2(exemplar.size()) * (width / static_cast<float>(exemplar.size().x));
  if (std::max(size.x, size.y) > widest || std::min(size.x, size.y) < 2 * surface_patch)
    throw InputError(
        fmt::format("{} would cover {:.0f}×{:.0f} samples, and needs {} to {} a side; change "
                    "surface.size or surface.samples",
                    exemplar.path(), size.x, size.y, 2 * surface_patch, widest));
  return glm::round(size);
}

double bytes_for_surface_atlases(const LookFiles& files, float width) {
  constexpr double for_a_pixel = 36;  // This counts the coarser levels too.
  constexpr double for_a_pixel_being_drawn = 160;
  float side = 0;
  for (const Exemplar& exemplar : files.exemplars()) {
    const glm::vec2 size(exemplar.size());
    side = std::max(side, width * std::max(1.0F, size.y / size.x));
  }
  return std::pow(side, 2) *
         (for_a_pixel_being_drawn + for_a_pixel * Sheets(files, moments_on_a_surface).count());
}

std::vector<Atlas> make_surface_atlases(const LookFiles& files, const Sheets& sheets,
                                        const AppearanceOptions& options, float width) {
  constexpr int most_levels = 3;
  constexpr int block = 1 << (most_levels - 1);

  std::vector<glm::ivec2> sizes;
  glm::ivec2 smallest(Grid::longest_side);
  int side = 0;
  for (const Exemplar& exemplar : files.exemplars()) {
    smallest = glm::min(smallest, sizes.emplace_back(size_on_surface(exemplar, width)));
    side = std::max({side, sizes.back().x, sizes.back().y});
  }
  side = (side + block - 1) / block * block;

  std::vector<Atlas> atlases;
  for (int level = 0;
       level < most_levels && std::min(smallest.x, smallest.y) >> level >= 2 * surface_patch;
       ++level) {
    const int pitch = (side >> level) + surface_patch - 1;
    Atlas& atlas = atlases.emplace_back(
        Atlas{SearchImage({pitch, pitch * sheets.count()}, options, sheets.classes())});
    atlas.patches = atlas.image.pixels();
  }
  std::vector<int> patches(atlases.size());
  for (int sheet = 0; sheet < sheets.count(); ++sheet) {
    Layers layers =
        sheets.draw(sheet, picture_grid(glm::ivec2(side)), sizes, options.remove_motion);
    for (int level = 0; level < std::ssize(atlases); ++level) {
      layers = layers.resized_to(picture_grid(glm::ivec2(side >> level)));
      const Box part{{(side - smallest) / 2 >> level, 0}, {(side + smallest) / 2 >> level, 1}};
      patches[level] += paste_tile(layers, part, sheet, atlases[level].image);
    }
  }
  while (!atlases.empty() && patches[atlases.size() - 1] == 0) atlases.pop_back();
  if (atlases.empty())
    throw InputError(files.options().exemplar +
                     ": no part of it is opaque and as large as a patch");
  return atlases;
}

}  // namespace billow
