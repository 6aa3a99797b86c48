#pragma once

#include <optional>

#include "grid/distance_field.hpp"
#include "grid/image.hpp"
#include "grid/mesh.hpp"

// These find the distances to a shape, with `resolution` voxels along its longest side. They return
// nothing if there is no shape, and throw `InputError` if it cannot be sampled.

namespace billow {

std::optional<DistanceField> outline_of(const Mesh& mesh, int resolution);

/// The shape is what is opaque. In a picture with no transparency, it is what is much brighter or
/// darker than the border. Its units are pixels, with y up.
std::optional<DistanceField> outline_of(const Image& picture, int resolution);

/// Returns a picture of the word Billow, in round strokes.
Image billow_lettering();

}  // namespace billow
