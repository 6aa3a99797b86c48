#pragma once

#include <array>
#include <glm/vec2.hpp>
#include <glm/vec4.hpp>

#include "grid/field.hpp"
#include "grid/image.hpp"
#include "grid/region.hpp"

// Pictures as 2D fields, with y up.

namespace billow {

/// Premultiplied RGBA, from 0 to 1.
using Colours = std::array<Field, 4>;
/// How far each pixel has come since the frame before, along x and y.
using Motion = std::array<Field, 2>;

inline Grid picture_grid(glm::ivec2 size) { return {2, {size, 1}}; }

/// A field of `value(pixel)`, made in parallel.
template <class Value>
Field plane_of(const Grid& grid, const Value& value) {
  Field plane(grid);
  for_each_cell(Region(grid.cells()), [&](ivec3 p) { plane[p] = value(p); });
  return plane;
}

/// The planes `make(0)` to `make(N - 1)`.
template <std::size_t N, class Make>
std::array<Field, N> planes_of(const Make& make) {
  std::array<Field, N> planes;
  for (std::size_t i = 0; i < N; ++i) planes[i] = make(static_cast<int>(i));
  return planes;
}

Colours to_colours(const Image& image);
Image to_image(const Colours& colours);
Field brightness_of(const Colours& colours);
inline float brightness_of(vec3 colour) {
  return 0.3F * colour.r + 0.59F * colour.g + 0.11F * colour.b;
}

/// As `resized`, without the negative values that the filter leaves beside an edge.
Field resized_amount(const Field& plane, const Grid& grid);
/// Applies a Gaussian blur whose standard deviation is in pixels.
Field blurred_by(const Field& plane, float deviation);
/// Advects `plane` by one frame of `motion`.
Field warped(const Field& plane, const Motion& motion);
/// Returns the gradient by central differences, or one-sided ones at the edges.
glm::vec2 gradient_at(const Field& plane, ivec3 pixel);
/// Returns the `share` quantile of `plane`, over the pixels at which `where` exceeds `least`.
float quantile(const Field& plane, float share, const Field& where, float least);

/// Smears each pixel along its motion, with a Gaussian that spans `shutter` frames (Fig. 9 of
/// Jamriška et al. 2015).
Colours motion_blurred(const Colours& colours, const Motion& motion, float shutter);

}  // namespace billow
