#include "support/look_metrics.hpp"

#include <glm/geometric.hpp>

namespace billow {
namespace {

ToneMetrics tones_of(const Colours& colours, FunctionRef<bool(ivec3)> inside) {
  const Field light = brightness_of(colours);
  glm::dvec4 sums(0);
  for_each_cell(light.samples(), [&](ivec3 p) {
    if (inside(p))
      sums += glm::dvec4(light[p], light[p] * light[p],
                         glm::dot(gradient_at(light, p), gradient_at(light, p)), 1);
  });
  sums /= std::max(sums.w, 1.0);
  return {sums.x, std::sqrt(std::max(sums.y - sums.x * sums.x, 0.0)), std::sqrt(sums.z)};
}

}  // namespace

LookMetrics measure_in_vortex(Appearance& appearance, int frames, float radius) {
  const Grid& grid = appearance.grid();
  const auto width = static_cast<float>(grid.size().x);
  const auto from_middle = [&](ivec3 p) {
    return glm::vec2(position_of(p) - grid.cells().middle());
  };
  Guide guide{plane_of(grid, [&](ivec3 p) {
    return std::clamp(radius * width - glm::length(from_middle(p)), 0.0F, 1.0F);
  })};
  guide.density = guide.alpha.clone();
  guide.motion = planes_of<2>([&](int axis) {
    return plane_of(grid, [&](ivec3 p) {
      const glm::vec2 arm = from_middle(p);
      constexpr float central_angle = 0.05F;  // In radians per frame.
      const float angle = central_angle / (1 + 4 * glm::length(arm) / width);
      return (1 - std::cos(angle)) * arm[axis] + std::sin(angle) * (axis == 0 ? -arm.y : arm.x);
    });
  });
  const auto mean_inside = [&](const Colours& colours,
                               FunctionRef<float(const Field&, int, ivec3)> value) {
    constexpr float inner_share = 0.85F;  // The rim of the disc is not measured.
    glm::dvec2 sum_and_count(0);
    for_each_cell(grid.cells(), [&](ivec3 p) {
      for (int c = 0; c < 3 && glm::length(from_middle(p)) < inner_share * radius * width; ++c)
        sum_and_count += glm::dvec2(value(colours[c], c, p), 1);
    });
    return sum_and_count.x / sum_and_count.y;
  };

  LookMetrics figures;
  StyledFrame styled(grid);
  double first_energy = 0;
  for (int frame = 1; frame <= frames; ++frame) {
    const Colours expected =
        planes_of<4>([&](int c) { return warped(styled.colours[c], guide.motion); });
    styled = appearance.next(styled, guide, frame);
    const double energy = mean_inside(styled.colours, [](const Field& plane, int, ivec3 p) {
      return glm::dot(gradient_at(plane, p), gradient_at(plane, p));
    });
    if (frame == 1) first_energy = energy;
    figures.gradient_kept = energy / first_energy;
    const auto squared_error = [&](const Field& plane, int c, ivec3 p) {
      return (plane[p] - expected[c][p]) * (plane[p] - expected[c][p]);
    };
    if (frame > 1)
      figures.warp_error += std::sqrt(mean_inside(styled.colours, squared_error)) / (frames - 1);
  }
  figures.last = styled.picture;
  return figures;
}

ToneMetrics measure_tones(const Image& picture, FunctionRef<bool(ivec3)> inside) {
  return tones_of(to_colours(picture), inside);
}

ToneMetrics measure_exemplar(const LookFiles& files, const AppearanceOptions& options, int height) {
  const Atlas atlas = std::move(make_atlases(files, options, height, height).front());
  const SearchImage& image = atlas.image;
  // Its first tile is the exemplar upright.
  const Colours colours = planes_of<4>([&](int c) {
    return plane_of(picture_grid(glm::ivec2(image.width())),
                    [&](ivec3 p) { return image.colours[image.pixel_at(p)][c]; });
  });
  return tones_of(colours, [&](ivec3 p) {
    return SearchImage::is_interior(image.segments[image.pixel_at(p)]);
  });
}

}  // namespace billow
