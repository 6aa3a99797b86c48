// The part of `Sequence` that settles what its files leave open, and puts what it found in words.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "import/choose/dense_axes.hpp"
#include "import/detect/sample_frames.hpp"
#include "import/sequence.hpp"

namespace billow {
namespace {

/// One reading is taken over another if it leaves less than this share of its divergence.
constexpr double clearly_less = 0.7;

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

/// Keeps five digits, so that 23.999999 is 24.
double rounded(double value) {
  const double unit = std::pow(10.0, 4 - std::floor(std::log10(value)));
  return std::round(value * unit) / unit;
}

std::string describe_density(const Selection& selection) {
  if (selection.density_from == DensityFrom::colour)
    return "none, so the strongest of the three colours";
  if (selection.density_from == DensityFrom::speed)
    return "none, so a mask of where the flow is fast";
  return selection.has_smoke ? selection.density.name : "none, only flame";
}

}  // namespace

void Sequence::find(std::string aspect, std::string_view value, std::string_view basis) {
  const bool is_doubtful = basis.starts_with("assumed") || basis.starts_with("estimated") ||
                           aspect == "left out" || aspect == "note";
  if (basis == by_the_files && is_live()) basis = "as in Billow's own arrays";
  findings_.push_back({std::move(aspect),
                       basis.empty() ? std::string(value) : fmt::format("{}, {}", value, basis),
                       is_doubtful});
}

void Sequence::settle_everything() {
  std::vector<std::string> parts;
  parts.reserve(selection_.velocity.size());
  for (const Track& part : selection_.velocity) parts.push_back(part.name);
  if (parts.empty())
    parts.emplace_back(frames() > 1 ? "none, so a run estimates one from how the density moves"
                                    : "none");
  find("format", header().format, "");
  find("density", describe_density(selection_), "in " + selection_.density.series->pattern);
  find("velocity", fmt::format("{}", fmt::join(parts, ", ")), "");
  find("obstacles", selection_.obstacles ? selection_.obstacles->name : "none", "");
  if (!selection_.channels.empty()) find("channels", listed(channel_names(), "and"), "");
  if (!selection_.left_out.empty())
    find("left out", shortened(listed(selection_.left_out, "and"), 400), "");

  scale_ = header().usual_scale;
  if (has_velocity() || frames() > 1) {
    SampleFrames samples(*reader_);
    check_obstacles(samples);
    settle_axes(samples);
    if (!has_velocity()) samples.estimate_velocity();
    settle_up_axis(samples.drift());
    top_speed_ = samples.top_speed();
    if (has_velocity()) settle_velocity(samples);
  } else {
    settle_up_axis(vec3(0));
  }
  settle_placement();
  if (!header().notes.empty()) find("note", fmt::format("{}", fmt::join(header().notes, "; ")), "");
}

void Sequence::check_obstacles(const SampleFrames& samples) const {
  const double share = samples.share_in_obstacles();
  if (share < 0.5 || options_.obstacle_inside != Inside::automatic ||
      selection_.density_from == DensityFrom::speed)
    return;
  throw InputError(
      fmt::format("{}: read as obstacles, {} would erase {:.0f} % of the smoke; set "
                  "files.obstacle_inside to low or high, or files.obstacles to none",
                  options_.path, selection_.obstacles->name, 100 * share));
}

void Sequence::settle_axes(SampleFrames& samples) {
  if (header().axes.empty()) return;
  if (header().axes_are_certain || !has_velocity()) {
    find("axes", header().axes,
         !options_.axes.empty() ? as_set : (header().axes_are_certain ? by_the_files : "assumed"));
    return;
  }
  const auto read_as = [&](const std::string& axes) {
    ImportOptions options = options_;
    options.axes = axes;
    if (has_time_axis(axes) && selection_.density.series->named_number)
      selection_.file_numbers = {*selection_.density.series->named_number};
    open_reader(options);
    samples = SampleFrames(*reader_);
  };
  // mantaflow's 2D velocities have a third component, of zeros.
  if (header().axes == "zyx" && (frames() == 1 || selection_.density.series->named_number) &&
      samples.drift().z == 0 && samples.drift() != vec3(0))
    read_as("tyx");

  const auto least_divergence = [&](ComponentOrder order) {
    return std::min(samples.divergence(Staggering::faces, order),
                    samples.divergence(Staggering::centres, order));
  };
  const double as_stored = least_divergence(ComponentOrder::as_stored);
  const double reversed = least_divergence(ComponentOrder::reversed);
  const bool x_first = reversed < clearly_less * as_stored;
  if (x_first) read_as(with_space_reversed(header().axes));
  find("axes", header().axes,
       x_first || as_stored < clearly_less * reversed ? "by the divergence" : "assumed");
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

void Sequence::settle_velocity(const SampleFrames& samples) {
  std::string_view basis;
  std::tie(on_faces_, basis) =
      decide(options_.staggering, Staggering::faces, header().on_faces, [&] {
        const bool on_faces =
            samples.divergence(Staggering::faces, ComponentOrder::as_stored) <
            clearly_less * samples.divergence(Staggering::centres, ComponentOrder::as_stored);
        return std::pair(on_faces, std::string_view("by the divergence"));
      });
  find("staggering", on_faces_ ? "faces" : "centres", basis);

  const Staggering staggering = on_faces_ ? Staggering::faces : Staggering::centres;
  std::tie(is_leading_, basis) = decide(options_.timing, Timing::leading, header().leading, [&] {
    const bool leading = samples.fit_motion(staggering, Timing::leading).misfit <
                         samples.fit_motion(staggering, Timing::trailing).misfit;
    return std::pair(leading, std::string_view("by how the density moves"));
  });
  find("timing", is_leading_ ? "leading" : "trailing", basis);

  settle_scale(samples);
  top_speed_ *= static_cast<float>(scale_ * (paces_.empty() ? 1 : std::ranges::max(paces_)));

  std::tie(is_clipped_, basis) = decide(options_.extend, Toggle::on, std::nullopt, [&] {
    const bool clipped = header().is_clipped || samples.is_clipped();
    return std::pair(
        clipped, std::string_view(clipped ? "as the velocity is only stored in the smoke" : ""));
  });
  find("extend", is_clipped_ ? "on" : "off", basis);
}

void Sequence::settle_scale(const SampleFrames& samples) {
  const bool is_set = options_.velocity_scale > 0;
  std::string basis = is_set ? std::string(as_set) : header().scale_basis;
  scale_ = is_set ? options_.velocity_scale : header().scale.value_or(header().usual_scale);
  if (!is_set && !header().scale) {
    // The estimate is accurate to about a tenth, so the format's usual scale is kept if it is that
    // close. A mask of the speed does not move with the flow.
    constexpr double tolerance = 0.15;
    constexpr double worst_misfit = 0.9;
    const SampleFrames::Fit fit =
        samples.fit_motion(on_faces_ ? Staggering::faces : Staggering::centres,
                           is_leading_ ? Timing::leading : Timing::trailing);
    const auto is_close = [&](double usual) {
      return std::abs(std::log(fit.scale / usual)) < tolerance;
    };
    // Numbers that go in steps may count something else than frames.
    const double for_one_step = scale_ / mean_gap(header().numbers);
    if (fit.misfit > worst_misfit || selection_.density_from == DensityFrom::speed) {
      basis = "assumed, as the density does not show it";
    } else if (is_close(scale_) || is_close(for_one_step)) {
      if (!is_close(scale_)) scale_ = for_one_step;
      basis = fmt::format("as usual; estimated at {:.3g} from how the density moves", fit.scale);
    } else {
      scale_ = fit.scale;
      basis = "estimated from how the density moves";
    }
  }
  if (!is_set) settle_paces();
  const auto [slowest, fastest] = std::ranges::minmax(paces_.empty() ? std::vector{1.0} : paces_);
  find("velocity scale",
       paces_.empty() ? fmt::format("{:.5g}", scale_)
                      : fmt::format("from {:.4g} to {:.4g} as the time step changes",
                                    scale_ * slowest, scale_ * fastest),
       basis);
}

void Sequence::settle_paces() {
  constexpr double rounding = 0.01;
  const double mean = mean_gap(header().clock());
  for (int index = 0; index < frames(); ++index)
    paces_.push_back(header().pace_until(is_leading_ ? index + 1 : index, mean));
  if (std::ranges::all_of(paces_, [](double pace) { return std::abs(pace - 1) < rounding; }))
    paces_.clear();
}

void Sequence::settle_placement() {
  const SequenceHeader& files = header();
  if (files.to_world.empty()) {
    placement_ = Placement::standing(grid(), placement_.z_up ? UpAxis::z : UpAxis::y);
    placement_.fps = files.usual_fps;
    return;
  }
  // Exported velocities are in the files' own units at this rate.
  const double for_the_scale = rounded(files.usual_fps * files.usual_scale / scale_);
  placement_.to_world = files.to_world.front();
  placement_.fps = options_.fps > 0 ? options_.fps : files.fps.value_or(for_the_scale);
  if (options_.fps > 0 || files.fps)
    find("frame rate", fmt::format("{:g}", placement_.fps),
         options_.fps > 0 ? as_set : files.fps_basis);

  const auto has_moved = [&](const glm::dmat4& to_world) {
    constexpr double slightest = 1e-3;  // In cells.
    const glm::dmat4 change = glm::inverse(placement_.to_world) * to_world - glm::dmat4(1);
    return glm::length(change * glm::dvec4(files.grid.size(), 1)) + glm::length(change[3]) >
           slightest;
  };
  if (std::ranges::any_of(files.to_world, has_moved))
    find("domain", "moving", "and each exported frame has its own place");
}

}  // namespace billow
