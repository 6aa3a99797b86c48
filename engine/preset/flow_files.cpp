#include "preset/flow_files.hpp"

#include <fmt/format.h>

#include "appearance/look_files.hpp"
#include "core/error.hpp"
#include "grid/size.hpp"
#include "methods/method_info.hpp"
#include "surface/mesh_sequence.hpp"

namespace billow {
namespace {

void open_flow(FlowSettings& flow, Role role, int factor) {
  std::shared_ptr<const Sequence>& sequence = flow.opened.value;
  if (!flow.is_imported()) {
    sequence.reset();
    return;
  }
  if (!sequence || sequence->options() != flow.files) {
    sequence = std::make_shared<const Sequence>(flow.files, [&](const Grid& grid) {
      if (grid.shortest_side() < fewest_cells) {
        throw InputError(fmt::format("it is {} cells, and a flow needs {} a side", describe(grid),
                                     fewest_cells));
      }
      check_size(grid, "its size");
      check_sides(grid.refined(factor), "its size times upres");
    });
  }
  const Selection& selection = sequence->selection();
  const std::string file = selection.density.series->first_file().string();
  if (!sequence->has_velocity() && sequence->frames() < 2) {
    throw InputError(fmt::format(
        "{}: there is no velocity of the size of {}, and one frame does not show how it moves; "
        "files.velocity names a grid, and files.axes a time axis",
        file, selection.density.name));
  }
  if (role == Role::target && selection.density_from == DensityFrom::speed)
    throw InputError(fmt::format(
        "{}: there is no density, and a target needs one; a velocity alone serves as a source",
        file));
  flow.grid = sequence->grid();
}

}  // namespace

void open_files(Preset& preset) {
  open_flow(preset.target, Role::target, preset.upres);
  open_flow(preset.source, Role::source, 1);
  std::shared_ptr<const MeshSequence>& meshes = preset.meshes.value;
  if (!preset.surface.is_on()) {
    meshes.reset();
  } else if (!meshes || meshes->options() != preset.surface.files) {
    meshes = std::make_shared<const MeshSequence>(preset.surface.files);
  }
  if (meshes) preset.frames = std::min(preset.frames, meshes->frames());

  const ExemplarUse use = meshes ? ExemplarUse::whole : ExemplarUse::cut_out;
  std::shared_ptr<const LookFiles>& look = preset.look_files.value;
  if (!preset.appearance.is_on()) {
    look.reset();
  } else if (!look || look->options() != preset.appearance.files || look->use() != use) {
    look = std::make_shared<const LookFiles>(preset.appearance.files, use);
  }
  if (look && look->has_guide()) preset.frames = std::min(preset.frames, look->frames());
  if (const Sequence* target = preset.target.sequence())
    preset.frames = std::min(preset.frames, target->frames());
}

void check_files(const Preset& preset) {
  const MeshSequence* meshes = preset.meshes.value.get();
  for (int index = 0; meshes != nullptr && meshes->has_files() && index < preset.frames; ++index)
    meshes->read(index);
  const LookFiles* look = preset.look_files.value.get();
  for (int frame = 1; look != nullptr && look->has_guide() && frame <= preset.frames; ++frame)
    look->guide(frame, picture_grid({8, 8}));
  for (const auto& [sequence, frames] :
       {std::pair(preset.target.sequence(), preset.frames),
        std::pair(preset.source.sequence(), preset.source_pace().frame_at(preset.frames))}) {
    for (int index = 0; sequence != nullptr && index < std::min(frames, sequence->frames());
         ++index)
      sequence->read(index);
  }
}

std::map<std::string, std::filesystem::file_time_type> input_changes(const Preset& preset) {
  std::map<std::string, std::filesystem::file_time_type> changes;
  for (const Sequence* flow : {preset.target.sequence(), preset.source.sequence()}) {
    if (flow != nullptr) changes[flow->options().path] = flow->last_change();
  }
  std::vector<std::string> files = preset.method_info().input_files(preset);
  if (const LookFiles* look = preset.look_files.value.get())
    files.insert(files.end(), look->paths().begin(), look->paths().end());
  if (const MeshSequence* meshes = preset.meshes.value.get())
    std::ranges::copy(meshes->files(), std::back_inserter(files));
  for (const std::string& file : files) {
    std::error_code missing;
    if (const auto time = std::filesystem::last_write_time(file, missing); !missing)
      changes[file] = time;
  }
  return changes;
}

}  // namespace billow
