#include "preset/preset.hpp"

#include <fmt/core.h>

#include "appearance/atlas.hpp"
#include "core/error.hpp"
#include "preset/parameters.hpp"
#include "render/rays.hpp"
#include "solver/units.hpp"

namespace billow {
namespace {

void check_patches_fit(const Preset& preset) {
  const Grid& source = preset.source.grid;
  const auto check = [&](std::string_view key, int value, int cells) {
    if (cells <= source.shortest_side()) return;
    throw InputError(fmt::format(
        "transfer.{} = {} needs {} fine cells a side, more than the source has (source.size is {})",
        key, value, cells, describe(source)));
  };
  const TransferOptions& options = preset.transfer;
  check("narrow_patch", options.narrow_patch, options.narrow_patch);
  check("broad_patch", options.broad_patch, options.broad_patch * preset.upres);
  check("seam_patch", options.seam_patch, options.seam_patch + 1);
}

void check_look(const Preset& preset) {
  if (preset.target.grid.dim() == 3)
    throw InputError("look.exemplar is for 2D flows; it does not texture 3D smoke or surfaces");
  if (preset.look.patch % 2 == 0)
    throw InputError(fmt::format("look.patch must be odd, not {}", preset.look.patch));
  check_size(preset.look_grid(), "the picture with its look");
  if (preset.look_files.value)
    check_exemplars_fit(*preset.look_files.value, preset.look, preset.look_grid().size().y);
}

void check_flow(const FlowSettings& flow, std::string_view name) {
  if (flow.scene.strokes.size() > most_strokes) {
    throw InputError(fmt::format("{}.strokes is full at {} strokes", name, most_strokes));
  }
  if (Units(flow.grid).direction(flow.scene.buoyancy_direction) == vec3(0)) {
    throw InputError(
        fmt::format("{}.buoyancy_direction has no length in {}D; for no lift, set {}.buoyancy to 0",
                    name, flow.grid.dim(), name));
  }
}

}  // namespace

FlowSettings default_target() { return {Grid(2, {24, 32, 1}), {}}; }

FlowSettings default_source() {
  // The source is lower than the result, so it needs larger numbers for the same speeds in cells.
  return {Grid(2, {128, 192, 1}),
          {.emitters = {{.speed = 0.15F}}, .buoyancy = 0.1F, .vorticity = 0.15F}};
}

void check_size(const Grid& grid, std::string_view name) {
  constexpr std::int64_t most_cells = 1'000'000'000;  // Kernels index with 32 bits.
  const ivec3 size = grid.size();
  if (std::max({size.x, size.y, size.z}) > Grid::longest_side ||
      grid.cells().volume() > most_cells) {
    throw InputError(
        fmt::format("{} is {} cells, too much memory: the limits are {} cells a side and {} in all",
                    name, describe(grid), Grid::longest_side, most_cells));
  }
}

Grid Preset::look_grid() const {
  if (look_files.value && look_files.value->has_guide()) return look_files.value->grid();
  return picture_grid(picture_size(fine_grid(), picture.height));
}

int Preset::number_of(int frame) const {
  if (look_files.value && look_files.value->has_guide())
    return frame - 1 + look_files.value->first_number();
  return target.sequence() != nullptr ? frame - 1 + target.sequence()->first_number() : frame;
}

Scene Preset::carried_scene() const {
  Scene scene = target.scene;
  if (target.is_imported()) {
    scene = {.emitters = {},
             .open = all_sides_open,
             .advection = scene.advection,
             .follow = imported_follow,
             .emits_as_target = true};
  }
  scene.zones = regions;
  return scene;
}

TransferOptions Preset::transfer_options() const {
  TransferOptions options = transfer;
  if (options.match_speed == Toggle::automatic) {
    options.match_speed = target.is_imported() ? Toggle::on : Toggle::off;
  }
  return options;
}

void check_library_fits(const Preset& preset) {
  if (!preset.library_fits()) {
    throw InputError(
        fmt::format("library.patch = {} is {} fine cells a side; it must fit in the source "
                    "(source.size is {}) and be {} at most",
                    preset.library.patch, preset.library.patch * preset.upres,
                    describe(preset.source.grid), LibraryOptions::most_resolution));
  }
  check_size(preset.source.grid, "source.size");
  check_flow(preset.source, "source");
}

void check_consistency(const Preset& preset) {
  if (preset.target.grid.dim() != preset.source.grid.dim()) {
    const auto size_of = [](const FlowSettings& flow, std::string_view name) {
      if (flow.is_imported()) return fmt::format("{} is {}D", flow.files.path, flow.grid.dim());
      return fmt::format("{}.size is {}D ({})", name, flow.grid.dim(), describe(flow.grid));
    };
    throw InputError(fmt::format(
        "the dimensions differ: {} but {}; plume-2d and plume-3d are presets to start from",
        size_of(preset.target, "target"), size_of(preset.source, "source")));
  }
  if (preset.method == MethodKind::direct && preset.target.is_imported()) {
    throw InputError(
        "method=direct simulates the target's scene, and a target from target.path has none");
  }
  check_size(preset.source.grid, "source.size");
  check_size(preset.fine_grid(), "the result (target.size times upres)");
  if (preset.look.is_on()) check_look(preset);
  const LookFileOptions& look = preset.look.files;
  if (!preset.look.is_on() &&
      !(look.others.empty() && (look.alpha + look.motion + look.parameter_map).empty()))
    throw InputError(
        "look.others, look.parameter_map, look.alpha and look.motion need a look.exemplar");
  check_flow(preset.target, "target");
  check_flow(preset.source, "source");
  if (preset.method == MethodKind::transfer) check_patches_fit(preset);
  if (preset.builds_library()) check_library_fits(preset);
}

}  // namespace billow
