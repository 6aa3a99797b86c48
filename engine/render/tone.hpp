#pragma once

#include "grid/linear_image.hpp"
#include "render/options.hpp"

namespace billow {

/// Returns the linear light with the hue of the sRGB `colour` that the tone curve shows as bright
/// as that. Only pure white comes out a little darker.
vec3 light_shown_as(vec3 colour);

/// Applies the tone curve, and puts the picture over the sRGB `background` unless `alpha` keeps its
/// transparency. The curve leaves all but the brightest light as it is. It rounds off each
/// component by itself, so that a flame goes from orange through yellow to white.
Image tone_mapped(const LinearImage& picture, vec3 background, Alpha alpha);

}  // namespace billow
