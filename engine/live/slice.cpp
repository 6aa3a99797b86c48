#include "live/slice.hpp"

#include <glm/geometric.hpp>

#include "core/byte.hpp"
#include "grid/calculus.hpp"

namespace billow {
namespace {

/// Anticlockwise in the picture, as the mean of the cell's four corners.
float vorticity_in(const Plane& plane, const FaceField& velocity, ivec3 cell) {
  const ivec3 in_plane = unit(plane.across()) + unit(plane.upward());
  const Box corners = Box{cell, cell + in_plane + 1}.clipped({in_plane, velocity.grid().size()});
  float sum = 0;
  for_each_cell(corners, [&](ivec3 p) {
    sum += vorticity_at(velocity, p, {plane.across(), plane.upward()});
  });
  return sum / static_cast<float>(corners.volume());
}

}  // namespace

int Plane::layer(const Grid& grid) const {
  const int layers = grid.size()[normal];
  return std::clamp(static_cast<int>(depth * static_cast<float>(layers)), 0, layers - 1);
}

vec3 colour_of(Quantity quantity, float place) {
  using Stops = std::array<vec3, 5>;
  static const Stops smoke{
      {{14, 17, 23}, {66, 70, 80}, {122, 125, 132}, {180, 180, 183}, {238, 235, 230}}};
  static const Stops heat{
      {{14, 17, 23}, {74, 32, 112}, {178, 58, 100}, {245, 140, 45}, {252, 245, 175}}};
  static const Stops signs{
      {{175, 230, 255}, {45, 115, 205}, {14, 17, 23}, {205, 85, 40}, {255, 220, 150}}};
  const Stops& stops = has_sign(quantity) ? signs : (quantity == Quantity::density ? smoke : heat);
  const float along = std::clamp(place, 0.0F, 1.0F) * 4;
  const int stop = std::min(static_cast<int>(along), 3);
  return glm::mix(stops[stop], stops[stop + 1], along - static_cast<float>(stop)) / 255.0F;
}

Slice make_slice(const Field& density, const FaceField& velocity, int cell_size, const Plane& plane,
                 Quantity quantity, float range) {
  const Grid& grid = density.grid();
  const Grid flat(2, {grid.size()[plane.across()], grid.size()[plane.upward()], 1});
  Slice slice{Array(flat, Slice::channels), Image(flat.size().x, flat.size().y)};
  const int ratio = grid.size().x / velocity.grid().size().x;
  const ivec3 origin = plane.layer(grid) * unit(plane.normal);
  for_each_cell(flat.cells(), [&](ivec3 p) {
    const ivec3 cell = origin + p.x * unit(plane.across()) + p.y * unit(plane.upward());
    const ivec3 moving = cell / ratio;
    const vec3 speed = velocity_at_centre(velocity, moving) * static_cast<float>(cell_size);
    float value = density[cell];
    if (quantity == Quantity::speed) value = glm::length(speed);
    if (quantity == Quantity::vorticity) value = vorticity_in(plane, velocity, moving);
    if (quantity == Quantity::divergence) value = divergence_at(velocity, moving);
    std::ranges::copy(std::array{value, density[cell], speed.x, speed.y, speed.z},
                      slice.cells.at(p));

    vec3 colour = colour_of(quantity, has_sign(quantity) ? (1 + value / range) / 2 : value / range);
    // A good flow has no divergence at all; a hint of its smoke shows that the view is not broken.
    if (quantity == Quantity::divergence)
      colour = glm::mix(colour, vec3(1), 0.13F * std::min(density[cell], 1.0F));
    std::uint8_t* pixel = slice.picture.at(p.x, flat.size().y - 1 - p.y);
    for (int c = 0; c < 3; ++c) pixel[c] = to_byte(colour[c]);
    pixel[3] = 255;
  });
  return slice;
}

}  // namespace billow
