#include "model/gallery.hpp"

#include <algorithm>

#include "core/embedded.hpp"
#include "formats/json.hpp"
#include "formats/pictures/picture_file.hpp"
#include "preset/preset_file.hpp"

namespace billow {

/// These are the sheets of the presets and of the styles, and the list.
std::span<const EmbeddedFile> embedded_gallery();

namespace {

PresetEntry entry_for(const std::string& name) { return {name, load_preset(name).description}; }

}  // namespace

const std::vector<PresetGroup>& gallery_groups() {
  static const std::vector<PresetGroup> groups = [] {
    std::vector<PresetGroup> all;
    const Json list = parse_json(embedded_gallery().back().bytes);
    for (const auto& group : list.items()) {
      all.push_back({.title = group.key()});
      for (const auto& preset : group.value().items())
        all.back().presets.push_back(entry_for(preset.key()));
    }
    return all;
  }();
  return groups;
}

const std::vector<PresetGroup>& groups_outside_gallery() {
  static const std::vector<PresetGroup> others = [] {
    PresetGroup large{"The same with the equations as printed: seconds a frame"};
    PresetGroup rest{"Others"};
    for (const std::string& name : shipped_presets()) {
      const auto shows_it = [&](const PresetGroup& group) {
        return std::ranges::count(group.presets, name, &PresetEntry::name) > 0;
      };
      if (std::ranges::none_of(gallery_groups(), shows_it))
        (name.starts_with("paper-") ? large : rest).presets.push_back(entry_for(name));
    }
    return std::vector{large, rest};
  }();
  return others;
}

Image gallery_sheet() { return decode_picture(embedded_gallery().front().bytes); }

Image styles_sheet() { return decode_picture(embedded_gallery()[1].bytes); }

}  // namespace billow
