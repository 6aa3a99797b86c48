#pragma once

#include <string>
#include <vector>

#include "preset/preset.hpp"

namespace billow {

/// The sheet of thumbnails, presets/gallery.jpg, has the shipped presets in rows of this many.
inline constexpr int gallery_columns = 7;

const std::vector<std::pair<std::string, Preset>>& loaded_shipped_presets();
Image gallery_sheet();

}  // namespace billow
