#include "import/sequence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <glm/ext/matrix_transform.hpp>

#include "core/error.hpp"
#include "import/evidence.hpp"

namespace billow {
namespace {

constexpr std::string_view as_set = "as set";
constexpr std::string_view by_the_files = "by the files";

/// What the user has set, else what the files say, else what `detect` finds; and which it was.
template <class Enum>
std::pair<bool, std::string_view> decide(Enum chosen, Enum meaning_true,
                                         std::optional<bool> declared,
                                         FunctionRef<std::pair<bool, std::string_view>()> detect) {
  if (chosen != Enum::automatic) return {chosen == meaning_true, as_set};
  return declared ? std::pair(*declared, by_the_files) : detect();
}

/// Where the velocity is clipped, a face at the edge takes the one value beside it.
void move_to_faces(Array& velocity, bool is_clipped) {
  const Array centres = velocity;
  for_each_cell(velocity.grid.cells(), [&](ivec3 cell) {
    for (int axis = 0; axis < velocity.channels; ++axis) {
      const float here = centres.at(cell)[axis];
      const float behind = centres.at(glm::max(cell - unit(axis), 0))[axis];
      velocity.at(cell)[axis] =
          (here + behind) / (is_clipped && (here == 0 || behind == 0) ? 1.0F : 2.0F);
    }
  });
}

}  // namespace

Placement Placement::standing(const Grid& grid, bool z_up) {
  const ivec3 size = grid.size();
  const glm::dvec3 corner =
      z_up ? glm::dvec3(-size.x, -size.z, 0) : glm::dvec3(-size.x, 0, -size.z);
  return {z_up, glm::translate(glm::scale(glm::dmat4(1), glm::dvec3(1.0 / size.y)), corner / 2.0)};
}

Sequence::Sequence(ImportOptions options, FunctionRef<void(const Grid&)> check_grid)
    : options_(std::move(options)), selection_(Catalogue(options_.path).select(options_)) {
  reader_ = selection_.density.header.sparse ? read_sparse_frames(selection_)
                                             : read_dense_frames(selection_, options_.axes);
  concerning(options_.path, [&] { check_grid(declaration().grid); });

  std::vector<std::string> parts;
  parts.reserve(selection_.velocity.size());
  for (const Track& part : selection_.velocity) parts.push_back(part.name);
  find("format", declaration().format, "");
  find("density", selection_.density.name, "in " + selection_.density.series->pattern);
  find("velocity", has_velocity() ? fmt::format("{}", fmt::join(parts, ", ")) : "none", "");
  find("obstacles", selection_.obstacles ? selection_.obstacles->name : "none", "");
  scale_ = declaration().usual_scale;
  has_velocity() ? settle_velocity() : settle_up_axis(vec3(0));

  if (!declaration().to_world) {
    placement_ = Placement::standing(grid(), placement_.z_up);
    return;
  }
  placement_.to_world = *declaration().to_world;
  placement_.fps =
      std::max(std::round(1e3 * declaration().usual_fps * declaration().usual_scale / scale_),
               1.0) /
      1e3;
}

void Sequence::find(std::string aspect, std::string_view value, std::string_view basis) {
  findings_.push_back({std::move(aspect),
                       basis.empty() ? std::string(value) : fmt::format("{}, {}", value, basis)});
}

void Sequence::settle_velocity() {
  constexpr double clearly_less = 0.7;
  Evidence evidence(*reader_);
  const auto read_as = [&](const std::string& axes) {
    reader_ = read_dense_frames(selection_, axes);
    evidence = Evidence(*reader_);
  };
  const auto least_divergence = [&](bool reversed) {
    return std::min(evidence.divergence(true, reversed), evidence.divergence(false, reversed));
  };
  std::string_view basis = options_.axes.empty() ? by_the_files : as_set;
  const bool is_open = !declaration().axes_are_certain;
  // mantaflow's 2D velocities have a third component, of zeros.
  if (is_open && declaration().axes == "zyx" &&
      (frames() == 1 || selection_.density.series->named_number) && evidence.drift().z == 0 &&
      evidence.drift() != vec3(0))
    read_as("tyx");
  if (is_open) {
    const bool x_first = least_divergence(true) < clearly_less * least_divergence(false);
    basis = x_first || least_divergence(false) < clearly_less * least_divergence(true)
                ? "by the divergence"
                : "assumed";
    if (std::string axes = declaration().axes; x_first) {
      std::reverse(axes.begin() + (axes[0] == 't' ? 1 : 0), axes.end());
      read_as(axes);
    }
  }
  const Declaration& says = declaration();
  if (!says.axes.empty()) find("axes", says.axes, basis);
  settle_up_axis(evidence.drift());

  std::tie(on_faces_, basis) = decide(options_.staggering, Staggering::faces, says.on_faces, [&] {
    const bool on_faces =
        evidence.divergence(true, false) < clearly_less * evidence.divergence(false, false);
    return std::pair(on_faces, std::string_view("by the divergence"));
  });
  find("staggering", on_faces_ ? "faces" : "centres", basis);

  std::tie(is_leading_, basis) = decide(options_.timing, Timing::leading, says.leading, [&] {
    const bool leading =
        evidence.fit_motion(on_faces_, true).misfit < evidence.fit_motion(on_faces_, false).misfit;
    return std::pair(leading, std::string_view("by how the density moves"));
  });
  find("timing", is_leading_ ? "leading" : "trailing", basis);

  std::string scale_basis = options_.velocity_scale > 0 ? std::string(as_set) : says.scale_basis;
  scale_ =
      options_.velocity_scale > 0 ? options_.velocity_scale : says.scale.value_or(says.usual_scale);
  if (options_.velocity_scale == 0 && !says.scale) {
    // The estimate is good to about a tenth, so the format's usual scale stands if it is that near.
    constexpr double tolerance = 0.15;
    constexpr double worst_misfit = 0.9;
    const Evidence::Fit fit = evidence.fit_motion(on_faces_, is_leading_);
    if (fit.misfit > worst_misfit) {
      scale_basis = "assumed, as the density does not show it";
    } else if (std::abs(std::log(fit.scale / scale_)) < tolerance) {
      scale_basis =
          fmt::format("as usual; estimated at {:.3g} from how the density moves", fit.scale);
    } else {
      scale_ = fit.scale;
      scale_basis = "estimated from how the density moves";
    }
  }
  find("velocity scale", fmt::format("{:.5g}", scale_), scale_basis);

  std::tie(is_clipped_, basis) = decide(options_.extend, Toggle::on, std::nullopt, [&] {
    const bool clipped = says.format == "Blender cache" || evidence.is_clipped();
    return std::pair(
        clipped, std::string_view(clipped ? "as the velocity is only stored in the smoke" : ""));
  });
  find("extend", is_clipped_ ? "on" : "off", basis);
}

void Sequence::settle_up_axis(vec3 drift) {
  if (declaration().grid.dim() == 2) return;
  const auto [z_up, basis] = decide(options_.up_axis, UpAxis::z, declaration().z_up, [&] {
    const bool along_z = drift.z > 2 * std::abs(drift.y);
    return std::pair(along_z, std::string_view(along_z || drift.y > 2 * std::abs(drift.z)
                                                   ? "by the way the smoke rises"
                                                   : "assumed"));
  });
  placement_.z_up = z_up;
  find("up axis", z_up ? "z" : "y", basis);
}

Grid Sequence::grid() const {
  const ivec3 size = declaration().grid.size();
  return placement_.z_up ? Grid(3, {size.x, size.z, size.y}) : declaration().grid;
}

bool Sequence::is_in(const std::filesystem::path& folder) const {
  std::error_code ignored;
  return std::filesystem::equivalent(selection_.density.series->first_file().parent_path(), folder,
                                     ignored);
}

std::filesystem::file_time_type Sequence::last_change() const {
  auto latest = std::filesystem::file_time_type::min();
  std::vector<Track> tracks = selection_.velocity;
  tracks.push_back(selection_.density);
  for (const Track& track : tracks) {
    std::error_code ignored;
    for (const auto& [number, file] : track.series->files)
      latest = std::max(latest, std::filesystem::last_write_time(file, ignored));
  }
  return latest;
}

StoredFrame Sequence::read(int index) const {
  StoredFrame frame = read_stored(index);
  for (float& density : frame.density.values) density = std::max(density, 0.0F);
  for (float& speed : frame.velocity.values) {
    speed *= static_cast<float>(scale_);
    if (std::abs(speed) <= Grid::longest_side) continue;
    throw InputError(
        fmt::format("{}: frame {} moves at {:.3g} cells per frame; files.velocity_scale, now "
                    "{:.3g}, must be wrong",
                    options_.path, first_number() + index, std::abs(speed), scale_));
  }
  if (!on_faces_ && has_velocity()) move_to_faces(frame.velocity, is_clipped_);
  for (Array* array : {&frame.density, &frame.velocity, &frame.obstacles}) {
    if (placement_.z_up && !array->empty()) *array = with_y_up(*array);
  }
  return frame;
}

}  // namespace billow
