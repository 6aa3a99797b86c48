#include "import/sequence.hpp"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include <algorithm>
#include <glm/ext/matrix_transform.hpp>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "grid/channel.hpp"
#include "import/sample_frames.hpp"

namespace billow {
namespace {

constexpr std::string_view as_set = "as set";
constexpr std::string_view by_the_files = "by the files";

/// Returns the user's choice, or else what the files declare, or else what `detect` finds. The
/// second member says which of them decided.
template <class Enum>
std::pair<bool, std::string_view> decide(Enum chosen, Enum meaning_true,
                                         std::optional<bool> declared,
                                         FunctionRef<std::pair<bool, std::string_view>()> detect) {
  if (chosen != Enum::automatic) return {chosen == meaning_true, as_set};
  return declared ? std::pair(*declared, by_the_files) : detect();
}

/// Averages a cell-centred velocity onto the faces. If the velocity is only stored in the smoke, a
/// face at the smoke's edge takes the one value beside it.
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

Sequence::Sequence(ImportOptions options, FunctionRef<void(const Grid&)> check_grid)
    : options_(std::move(options)), selection_(Catalogue(options_.path).select(options_)) {
  open_reader();
  with_error_context(options_.path, [&] { check_grid(header().grid); });
  const Track* flame = selection_.channel(flame_name);
  burns_ = flame != nullptr && !reader_->is_always_empty(*flame);
  if (burns_ && reader_->is_always_empty(selection_.density)) {
    selection_.density = *flame;
    selection_.has_smoke = false;
    open_reader();
  }

  std::vector<std::string> parts;
  parts.reserve(selection_.velocity.size());
  for (const Track& part : selection_.velocity) parts.push_back(part.name);
  find("format", header().format, "");
  find("density", selection_.has_smoke ? selection_.density.name : "none, only flame",
       "in " + selection_.density.series->pattern);
  find("velocity", has_velocity() ? fmt::format("{}", fmt::join(parts, ", ")) : "none", "");
  find("obstacles", selection_.obstacles ? selection_.obstacles->name : "none", "");
  if (!selection_.channels.empty()) find("channels", listed(channel_names(), "and"), "");
  if (!selection_.left_out.empty())
    find("left out", shortened(listed(selection_.left_out, "and"), 400), "");
  scale_ = header().usual_scale;
  has_velocity() ? settle_velocity() : settle_up_axis(vec3(0));

  if (!header().to_world) {
    placement_ = Placement::standing(grid(), placement_.z_up ? UpAxis::z : UpAxis::y);
    return;
  }
  placement_.to_world = *header().to_world;
  placement_.fps =
      std::max(std::round(1e3 * header().usual_fps * header().usual_scale / scale_), 1.0) / 1e3;
}

void Sequence::open_reader() {
  reader_ = selection_.density.header.sparse ? read_sparse_frames(selection_)
                                             : read_dense_frames(selection_, options_.axes);
}

std::vector<std::string> Sequence::channel_names() const {
  std::vector<std::string> names;
  names.reserve(selection_.channels.size());
  for (const Track& channel : selection_.channels) names.push_back(channel.name);
  return names;
}

void Sequence::find(std::string aspect, std::string_view value, std::string_view basis) {
  findings_.push_back({std::move(aspect),
                       basis.empty() ? std::string(value) : fmt::format("{}, {}", value, basis)});
}

void Sequence::settle_velocity() {
  constexpr double clearly_less = 0.7;
  SampleFrames samples(*reader_);
  const auto read_as = [&](const std::string& axes) {
    reader_ = read_dense_frames(selection_, axes);
    samples = SampleFrames(*reader_);
  };
  const auto least_divergence = [&](ComponentOrder order) {
    return std::min(samples.divergence(Staggering::faces, order),
                    samples.divergence(Staggering::centres, order));
  };
  std::string_view basis = options_.axes.empty() ? by_the_files : as_set;
  const bool axes_are_unknown = !header().axes_are_certain;
  // mantaflow's 2D velocities have a third component, of zeros.
  if (axes_are_unknown && header().axes == "zyx" &&
      (frames() == 1 || selection_.density.series->named_number) && samples.drift().z == 0 &&
      samples.drift() != vec3(0))
    read_as("tyx");
  if (axes_are_unknown) {
    const double as_stored = least_divergence(ComponentOrder::as_stored);
    const double reversed = least_divergence(ComponentOrder::reversed);
    const bool x_first = reversed < clearly_less * as_stored;
    basis = x_first || as_stored < clearly_less * reversed ? "by the divergence" : "assumed";
    if (std::string axes = header().axes; x_first) {
      std::reverse(axes.begin() + (axes[0] == 't' ? 1 : 0), axes.end());
      read_as(axes);
    }
  }
  const SequenceHeader& header = this->header();
  if (!header.axes.empty()) find("axes", header.axes, basis);
  settle_up_axis(samples.drift());

  std::tie(on_faces_, basis) = decide(options_.staggering, Staggering::faces, header.on_faces, [&] {
    const bool on_faces =
        samples.divergence(Staggering::faces, ComponentOrder::as_stored) <
        clearly_less * samples.divergence(Staggering::centres, ComponentOrder::as_stored);
    return std::pair(on_faces, std::string_view("by the divergence"));
  });
  find("staggering", on_faces_ ? "faces" : "centres", basis);

  const Staggering staggering = on_faces_ ? Staggering::faces : Staggering::centres;
  std::tie(is_leading_, basis) = decide(options_.timing, Timing::leading, header.leading, [&] {
    const bool leading = samples.fit_motion(staggering, Timing::leading).misfit <
                         samples.fit_motion(staggering, Timing::trailing).misfit;
    return std::pair(leading, std::string_view("by how the density moves"));
  });
  find("timing", is_leading_ ? "leading" : "trailing", basis);

  std::string scale_basis = options_.velocity_scale > 0 ? std::string(as_set) : header.scale_basis;
  scale_ = options_.velocity_scale > 0 ? options_.velocity_scale
                                       : header.scale.value_or(header.usual_scale);
  if (options_.velocity_scale == 0 && !header.scale) {
    // The estimate is accurate to about a tenth, so the format's usual scale is kept if it is that
    // close.
    constexpr double tolerance = 0.15;
    constexpr double worst_misfit = 0.9;
    const SampleFrames::Fit fit =
        samples.fit_motion(staggering, is_leading_ ? Timing::leading : Timing::trailing);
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
  top_speed_ = static_cast<float>(scale_) * samples.top_speed();

  std::tie(is_clipped_, basis) = decide(options_.extend, Toggle::on, std::nullopt, [&] {
    const bool clipped = header.format == "Blender cache" || samples.is_clipped();
    return std::pair(
        clipped, std::string_view(clipped ? "as the velocity is only stored in the smoke" : ""));
  });
  find("extend", is_clipped_ ? "on" : "off", basis);
}

void Sequence::settle_up_axis(vec3 drift) {
  if (header().grid.dim() == 2) return;
  const auto [z_up, basis] = decide(options_.up_axis, UpAxis::z, header().z_up, [&] {
    const bool along_z = drift.z > 2 * std::abs(drift.y);
    return std::pair(along_z, std::string_view(along_z || drift.y > 2 * std::abs(drift.z)
                                                   ? "by the way the smoke rises"
                                                   : "assumed"));
  });
  placement_.z_up = z_up;
  find("up axis", z_up ? "z" : "y", basis);
}

Grid Sequence::grid() const {
  const ivec3 size = header().grid.size();
  return placement_.z_up ? Grid(3, {size.x, size.z, size.y}) : header().grid;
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
  tracks.insert(tracks.end(), selection_.channels.begin(), selection_.channels.end());
  for (const Track& track : tracks) {
    std::error_code ignored;
    for (const auto& [number, file] : track.series->files)
      latest = std::max(latest, std::filesystem::last_write_time(file, ignored));
  }
  return latest;
}

StoredFrame Sequence::read(int index, WithChannels with_channels) const {
  StoredFrame frame = reader_->read(index, with_channels);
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
  for (Array& channel : frame.channels) {
    if (placement_.z_up) channel = with_y_up(channel);
  }
  return frame;
}

}  // namespace billow
