#include "preset/changes.hpp"

#include "io/json.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

void add_differences(const std::string& key, const Json& from, const Json& to,
                     std::vector<std::string>& settings) {
  if (from == to) return;
  const bool same_items = to.is_array() && from.size() == to.size() && to.front().is_object();
  if (!to.is_object() && !same_items) {
    settings.push_back(
        key + "=" +
        (to.is_string() && key != "description" && !to.get<std::string>().starts_with('"')
             ? to.get<std::string>()
             : to.dump()));
    return;
  }
  for (const auto& item : to.items()) {
    const Json& before = same_items ? from[std::stoul(item.key())] : from[item.key()];
    add_differences(key.empty() ? item.key() : key + "." + item.key(), before, item.value(),
                    settings);
  }
}

}  // namespace

std::vector<std::string> settings_between(const Preset& from, const Preset& to) {
  std::vector<std::string> settings;
  add_differences("", parse_json(format_preset(from)), parse_json(format_preset(to)), settings);
  return settings;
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
  if (dim == 3) changed.look.files = {};
  const int least_source =
      std::max(preset.transfer.broad_patch * preset.upres, preset.transfer.narrow_patch);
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
