#include "preset/changes.hpp"

#include "methods/patches/options.hpp"
#include "parameters/table_json.hpp"
#include "preset/parameters.hpp"

namespace billow {

std::vector<std::string> settings_between(Preset from, Preset to) {
  return settings_between(parameters_of(from), parameters_of(to));
}

std::string shell_line(const std::vector<std::string>& words) {
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/";
  std::string line;
  for (const std::string& word : words) {
    if (!line.empty()) line += ' ';
    if (!word.empty() && word.find_first_not_of(plain) == std::string::npos) {
      line += word;
      continue;
    }
    line += '\'';
    for (const char c : word) line += c == '\'' ? R"('\'')" : std::string(1, c);
    line += '\'';
  }
  return line;
}

Preset in_dimension(const Preset& preset, int dim) {
  Preset changed = preset;
  if (dim == 3) changed.appearance.files = {};
  const int least_source =
      std::max(preset.options<TransferOptions>().broad_patch * preset.motion_factor(),
               preset.options<TransferOptions>().narrow_patch);
  for (const auto& [flow, least] :
       {std::pair{&changed.target, 4}, {&changed.source, least_source}}) {
    if (flow->grid.dim() == dim || flow->is_imported()) continue;
    const ivec3 size = flow->grid.size();
    flow->grid = Grid(
        dim,
        glm::max(dim == 3 ? ivec3(size.x, size.y, std::min(size.x, size.y)) / 2 : size * 2, least));
  }
  return changed;
}

}  // namespace billow
