#pragma once

#include <string>
#include <vector>

#include "grid/image.hpp"

namespace billow {

struct PresetEntry {
  std::string name;
  std::string description;
};

struct PresetGroup {
  std::string title;
  std::vector<PresetEntry> presets;
};

/// The shipped presets that the gallery shows. presets/gallery.json lists them, each with the frame
/// of its thumbnail.
const std::vector<PresetGroup>& gallery_groups();
/// The other shipped presets.
const std::vector<PresetGroup>& groups_outside_gallery();

/// Returns the square thumbnails, with a row for each group.
Image gallery_sheet();
/// The same for the shipped styles, with a row for 2D and one for 3D.
Image styles_sheet();

/// A first visit starts with this preset, and so does the tour.
inline const std::string& welcome_preset() { return gallery_groups().front().presets.front().name; }

}  // namespace billow
