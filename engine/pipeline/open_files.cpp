#include "pipeline/open_files.hpp"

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

/// Returns how many frames the run reads of a flow's files.
int frames_read(const Preset& preset, Role role) {
  const Sequence* sequence = preset.flow(role).sequence();
  if (sequence == nullptr) return 0;
  if (role == Role::target) return std::min(preset.frames, sequence->frames());
  if (preset.method_info().source_use(preset) == SourceUse::in_advance) return sequence->frames();
  return std::min(preset.source_pace().frame_at(preset.frames), sequence->frames());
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
  for (const Role role : {Role::target, Role::source}) {
    for (int index = 0; index < frames_read(preset, role); ++index)
      preset.flow(role).sequence()->read(index);
  }
}

std::vector<InputContents> input_contents(const Preset& preset) {
  std::vector<InputContents> inputs;
  const auto add = [&](std::string_view role, const std::string& path, int count,
                       FunctionRef<std::string(int)> checksum_of) {
    InputContents input{std::string(role), path};
    for (int index = 0; index < count; ++index) input.checksums.push_back(checksum_of(index));
    if (count > 0) inputs.push_back(std::move(input));
  };
  for (const Role role : {Role::target, Role::source}) {
    const FlowSettings& flow = preset.flow(role);
    add(name_of(role), flow.files.path, frames_read(preset, role),
        [&](int index) { return flow.sequence()->checksum(index); });
  }
  for (int count = 0; const std::string& file : preset.method_info().input_files(preset))
    add(fmt::format("method {}", ++count), file, file.empty() ? 0 : 1,
        [&](int) { return Checksum().add_file(file).text(); });
  if (const MeshSequence* meshes = preset.meshes.value.get())
    add("surface", preset.surface.files.path, meshes->has_files() ? preset.frames : 0,
        [&](int index) { return meshes->checksum(index); });
  if (const LookFiles* look = preset.look_files.value.get()) {
    add("exemplars", "a file of the look's exemplars", look->paths().empty() ? 0 : 1,
        [&](int) { return look->checksum(); });
    add("guide", look->options().alpha + " or its motion", look->has_guide() ? preset.frames : 0,
        [&](int index) { return look->guide_checksum(index + 1); });
  }
  return inputs;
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
