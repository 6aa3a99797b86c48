#pragma once

#include "appearance/atlas.hpp"
#include "appearance/sheets.hpp"

namespace billow {

/// A patch on a surface has this many pixels a side, at every level.
inline constexpr int surface_patch = 9;

/// Builds the pyramid of `sheets`, finest first, with each exemplar `width` pixels wide. Throws
/// `InputError` if one has no room for a patch.
std::vector<Atlas> make_surface_atlases(const LookFiles& files, const Sheets& sheets,
                                        const AppearanceOptions& options, float width);

}  // namespace billow
