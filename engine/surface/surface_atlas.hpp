#pragma once

#include "appearance/atlas.hpp"
#include "appearance/sheets.hpp"

namespace billow {

/// A patch on a surface has this many pixels a side, at every level.
inline constexpr int surface_patch = 9;
/// A surface takes at most this many frames of a video.
inline constexpr int moments_on_a_surface = 24;

/// Returns its size in samples if it is `width` wide. Throws `InputError` if that is too small or
/// large.
glm::ivec2 size_on_surface(const Exemplar& exemplar, float width);

/// Returns the most memory that `make_surface_atlases` takes.
double bytes_for_surface_atlases(const LookFiles& files, float width);

/// Builds the pyramid of `sheets`, finest first, with each exemplar `width` pixels wide. Throws
/// `InputError` if one has no room for a patch.
std::vector<Atlas> make_surface_atlases(const LookFiles& files, const Sheets& sheets,
                                        const AppearanceOptions& options, float width);

}  // namespace billow
