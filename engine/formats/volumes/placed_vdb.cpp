#include "formats/volumes/placed_vdb.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "formats/json.hpp"
#include "formats/volumes/vdb.hpp"
#include "grid/channel.hpp"

namespace billow {
namespace {

/// Returns the scalars of those names as one plain vector, if all three are there.
template <class Names>
std::optional<VdbGrid> joined(const std::vector<VdbGrid>& grids, const Names& names,
                              std::string_view name) {
  std::optional<VdbGrid> whole;
  for (const std::string_view part : names) {
    const auto grid = std::ranges::find(grids, part, &VdbGrid::name);
    if (grid == grids.end()) return std::nullopt;
    if (!whole)
      whole = {
          std::string(name), {grid->values.grid, {}}, grid->to_world, /*is_plain_vector=*/true};
    whole->values.components.push_back(grid->values.components.front());
  }
  return whole;
}

void join_components(const std::string& name, std::vector<VdbGrid>& grids) {
  const std::array parts{name + ".x", name + ".y", name + ".z"};
  std::optional<VdbGrid> whole = joined(grids, parts, name);
  if (!whole) return;
  std::erase_if(grids,
                [&](const VdbGrid& grid) { return std::ranges::count(parts, grid.name) > 0; });
  grids.push_back(std::move(*whole));
}

void add_material_colour(std::vector<VdbGrid>& grids) {
  std::optional<VdbGrid> colour = joined(grids, colour_names, material_colour_name);
  const auto density = std::ranges::find(grids, "density", &VdbGrid::name);
  if (!colour || density == grids.end() ||
      std::ranges::count(grids, colour->name, &VdbGrid::name) > 0)
    return;
  for (RowReader& component : colour->values.components)
    component = read_quotient(component, density->values.components.front());
  grids.push_back(std::move(*colour));
}

void add_flame_temperature(const FlameTemperature& temperature, std::vector<VdbGrid>& grids) {
  const auto flame = std::ranges::find_if(grids, is_flame, &VdbGrid::name);
  if (!temperature.is_on() || flame == grids.end()) return;
  VdbGrid made = *flame;
  made.name = temperature_name;
  RowReader& values = made.values.components.front();
  values = [read = values, temperature](ivec3 row, float* out) {
    const Span span = read(row, out);
    std::transform(out + span.start.x, out + span.end(), out + span.start.x, temperature);
    return span;
  };
  for (VdbGrid& grid : grids) {
    if (grid.name == temperature_name) grid.name = heat_name;
  }
  grids.push_back(std::move(made));
}

}  // namespace

void check_flame_temperature(const FlameTemperature& temperature,
                             std::span<const std::string> arrays) {
  if (temperature.is_on() && std::ranges::count(arrays, heat_name) > 0 &&
      std::ranges::count(arrays, temperature_name) > 0)
    throw InputError(
        "vdb.flame_temperature renames the temperature to heat, which another grid is called");
}

void check_velocity_name(const std::string& name, std::span<const std::string> arrays) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  if (name.empty() || !std::ranges::all_of(name, is_plain))
    throw InputError(fmt::format(
        "vdb.velocity_name takes letters, digits and underscores, such as vel, and not {}",
        excerpt(name)));
  const auto has_the_name = [&](const std::string& array) {
    return array == name || array == name + ".x";
  };
  if (name == material_colour_name ||
      (name != "velocity" && std::ranges::any_of(arrays, has_the_name)))
    throw InputError(fmt::format("vdb.velocity_name cannot be {}, which another grid has", name));
}

PendingFile prepare_placed_vdb(std::vector<NamedReader> readers, const GridSet& set) {
  const Placement& placement = set.placement;
  std::vector<VdbGrid> grids;
  for (auto& [name, values, refinement, is_clipped] : readers) {
    const glm::dmat4 to_world = placement.to_world_of(values.grid, refinement);
    const bool turns_cells = placement.z_up && values.grid.dim() == 3;
    grids.push_back({name == "velocity" ? set.velocity_name : name,
                     turns_cells ? read_with_z_up(std::move(values)) : std::move(values),
                     to_world});
    grids.back().is_clipped = is_clipped;
  }
  for (const std::string& name : set.vector_names) join_components(name, grids);
  add_material_colour(grids);
  add_flame_temperature(set.flame_temperature, grids);
  return prepare_vdb(
      grids,
      {.z_up = placement.z_up, .fps = placement.fps, .step = placement.step, .half = set.half});
}

void write_placed_vdb(const std::filesystem::path& path, const GridSet& set) {
  std::vector<NamedReader> readers;
  for (const auto& [name, array, refinement] : set.arrays)
    readers.push_back({name, array, refinement});
  prepare_placed_vdb(std::move(readers), set)(path);
}

}  // namespace billow
