#include "pipeline/open_files.hpp"

#include <fmt/format.h>

#include "appearance/look_files.hpp"
#include "core/error.hpp"
#include "grid/size.hpp"
#include "import/shapes/shape_series.hpp"
#include "pipeline/kept_state.hpp"
#include "surface/mesh_sequence.hpp"

namespace billow {
namespace {

void open_flow(FlowSettings& flow, Role role, int factor, OpenFiles& files) {
  std::shared_ptr<const Sequence>& sequence = files.flows[index_of(role)];
  if (!flow.is_imported()) {
    sequence.reset();
    return;
  }
  if (!sequence || sequence->options() != flow.files) {
    sequence = std::make_shared<const Sequence>(
        flow.files, files.held[index_of(role)], [&](const Grid& grid) {
          if (grid.shortest_side() < fewest_cells) {
            throw InputError(fmt::format("it is {} cells, and a flow needs {} a side",
                                         describe(grid), fewest_cells));
          }
          check_size(grid, "its size");
          check_sides(grid.refined(factor), "its size times upres");
        });
  }
  const Selection& selection = sequence->selection();
  const std::string file = selection.density.series->first_file().string();
  if (role == Role::source && !sequence->has_velocity() && sequence->frames() < 2) {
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

void open_shapes(Preset& preset, OpenFiles& files) {
  std::vector<std::shared_ptr<const ShapeSeries>> used;
  const auto open = [&](const std::string& key, const Shape& shape) {
    if (!shape.is_from_files()) return;
    if (!files.of_shape(shape))
      files.shapes.push_back(
          with_error_context(key, [&] { return std::make_shared<const ShapeSeries>(shape); }));
    if (std::ranges::count(used, files.of_shape(shape)) == 0) used.push_back(files.of_shape(shape));
  };
  preset.for_each_shape(open);
  for (std::size_t i = 0; files.state && i < files.state->stretches().size(); ++i) {
    for (const Zone& region : files.state->stretches()[i].preset.regions)
      open("a region before state.from", region.shape);
  }
  files.shapes = std::move(used);
}

}  // namespace

std::shared_ptr<const ShapeSeries> OpenFiles::of_shape(const Shape& shape) const {
  const auto found =
      std::ranges::find_if(shapes, [&](const auto& open) { return open->serves(shape); });
  return found != shapes.end() ? *found : nullptr;
}

bool OpenFiles::has_reopened_a_shape(const OpenFiles& later) const {
  return std::ranges::any_of(shapes, [&](const auto& shape) {
    return std::ranges::any_of(later.shapes,
                               [&](const auto& other) { return shape->is_outdated_by(*other); });
  });
}

std::vector<Moment> OpenFiles::moments_of(const RunSettings& run) const {
  const Sequence* target = flow(Role::target);
  if (!run.is_replay() || !run.replay.is_retimed() || target == nullptr) return {};
  const int asked_for = run.frames < most_frames ? run.frames : 0;
  return moments_at(run.replay.speeds(), target->number(0), target->frames(), asked_for,
                    most_frames);
}

std::optional<int> OpenFiles::frames(const RunSettings& run) const {
  std::vector<int> limits;
  if (meshes) limits.push_back(meshes->frames());
  if (look && look->has_guide()) limits.push_back(look->frames());
  if (const std::vector<Moment> moments = moments_of(run); !moments.empty()) {
    limits.push_back(static_cast<int>(moments.size()));
  } else if (flow(Role::target) != nullptr) {
    limits.push_back(flow(Role::target)->frames());
  }
  return limits.empty() ? std::nullopt : std::optional(std::ranges::min(limits));
}

void open_files(Preset& preset, OpenFiles& files) {
  open_flow(preset.target, Role::target, preset.factor(), files);
  open_flow(preset.source, Role::source, 1, files);
  if (preset.starting_state.empty()) {
    files.state.reset();
  } else if (!files.state || files.state->path() != preset.starting_state) {
    files.state = std::make_shared<const KeptState>(preset.starting_state);
  }
  open_shapes(preset, files);
  if (preset.surface.files.path.empty()) {
    files.meshes.reset();
  } else if (!files.meshes || files.meshes->options() != preset.surface.files) {
    files.meshes = std::make_shared<const MeshSequence>(preset.surface.files);
  }

  const ExemplarUse use = files.meshes ? ExemplarUse::whole : ExemplarUse::cut_out;
  if (!preset.appearance.is_on()) {
    files.look.reset();
  } else if (!files.look || files.look->options() != preset.appearance.files ||
             files.look->use() != use) {
    files.look = std::make_shared<const LookFiles>(preset.appearance.files, use);
  }
  preset.frames = std::min(preset.frames, files.frames(preset).value_or(preset.frames));
  if (preset.is_replay() && preset.frames == most_frames && preset.replay.is_retimed())
    throw InputError(fmt::format(
        "replay.speed is so low that it would make over {} frames; raise it, or set frames",
        most_frames));
}

}  // namespace billow
