// The part of `Sequence` that settles what its files leave open, and records what it found.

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

/// Returns the user's choice, or else what the files declare, or else what `detect` finds. The
/// second member says which of them decided.
template <class Enum>
std::pair<bool, Reason> decide(Enum chosen, Enum meaning_true, std::optional<bool> declared,
                               FunctionRef<std::pair<bool, Reason>()> detect) {
  if (chosen != Enum::automatic) return {chosen == meaning_true, {Basis::setting}};
  return declared ? std::pair(*declared, Reason{Basis::files}) : detect();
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

void Sequence::find(Aspect aspect, std::string value, Reason reason) {
  if (reason.basis == Basis::files && is_live()) reason.basis = Basis::own_convention;
  findings_.push_back({aspect, std::move(value), std::move(reason)});
}

void Sequence::settle_everything() {
  std::vector<std::string> parts;
  parts.reserve(selection_.velocity.size());
  for (const Track& part : selection_.velocity) parts.push_back(part.name);
  if (parts.empty() && frames() == 1) parts.emplace_back("none");
  if (parts.empty())
    parts.emplace_back(options().velocity == "none"
                           ? "not read; a run that needs one estimates it"
                           : "none, so a run estimates one from how the density moves");
  find(Aspect::format, header().format);
  find(Aspect::density, describe_density(selection_),
       {.detail = "in " + selection_.density.series->pattern});
  find(Aspect::velocity, fmt::format("{}", fmt::join(parts, ", ")));
  find(Aspect::obstacles, selection_.obstacles ? selection_.obstacles->name : "none");
  if (!selection_.channels.empty()) find(Aspect::channels, listed(channel_names(), "and"));
  if (!selection_.left_out.empty())
    find(Aspect::left_out, shortened(listed(selection_.left_out, "and"), 400));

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
  if (!header().notes.empty())
    find(Aspect::note, fmt::format("{}", fmt::join(header().notes, "; ")));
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
    const Basis basis = header().axes_are_certain ? Basis::files : Basis::assumption;
    find(Aspect::axes, header().axes, {options_.axes.empty() ? basis : Basis::setting});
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
  find(Aspect::axes, header().axes,
       {x_first || as_stored < clearly_less * reversed ? Basis::divergence : Basis::assumption});
}

void Sequence::settle_up_axis(vec3 drift) {
  if (header().grid.dim() == 2) return;
  const auto [z_up, reason] = decide(options_.up_axis, UpAxis::z, header().z_up, [&] {
    if (drift.z > 2 * std::abs(drift.y)) return std::pair(true, Reason{Basis::rising_along_z});
    return std::pair(false,
                     Reason{drift.y > 2 * std::abs(drift.z) ? Basis::rising : Basis::assumption});
  });
  placement_.z_up = z_up;
  find(Aspect::up_axis, z_up ? "z" : "y", reason);
}

void Sequence::settle_velocity(const SampleFrames& samples) {
  Reason reason;
  std::tie(on_faces_, reason) =
      decide(options_.staggering, Staggering::faces, header().on_faces, [&] {
        const bool on_faces =
            samples.divergence(Staggering::faces, ComponentOrder::as_stored) <
            clearly_less * samples.divergence(Staggering::centres, ComponentOrder::as_stored);
        return std::pair(on_faces, Reason{Basis::divergence});
      });
  find(Aspect::staggering, on_faces_ ? "faces" : "centres", reason);

  const Staggering staggering = on_faces_ ? Staggering::faces : Staggering::centres;
  std::tie(is_leading_, reason) = decide(options_.timing, Timing::leading, header().leading, [&] {
    const bool leading = samples.fit_motion(staggering, Timing::leading).misfit <
                         samples.fit_motion(staggering, Timing::trailing).misfit;
    return std::pair(leading, Reason{Basis::motion});
  });
  find(Aspect::timing, is_leading_ ? "leading" : "trailing", reason);

  settle_scale(samples);
  top_speed_ *= static_cast<float>(scale_ * (paces_.empty() ? 1 : std::ranges::max(paces_)));

  std::tie(is_clipped_, reason) = decide(options_.extend, Toggle::on, std::nullopt, [&] {
    const bool clipped = header().is_clipped || samples.is_clipped();
    return std::pair(
        clipped, Reason{.detail = clipped ? "as the velocity is only stored in the smoke" : ""});
  });
  find(Aspect::extend, is_clipped_ ? "on" : "off", reason);
}

void Sequence::settle_scale(const SampleFrames& samples) {
  const bool is_set = options_.velocity_scale > 0;
  Reason reason = is_set ? Reason{Basis::setting} : header().scale_reason;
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
      reason = {Basis::assumption, ", as the density does not show it"};
    } else if (is_close(scale_) || is_close(for_one_step)) {
      if (!is_close(scale_)) scale_ = for_one_step;
      reason = {.detail = fmt::format("as usual; estimated at {:.3g} from how the density moves",
                                      fit.scale)};
    } else {
      scale_ = fit.scale;
      reason = {Basis::estimate};
    }
  }
  if (!is_set) settle_paces();
  const auto [slowest, fastest] = std::ranges::minmax(paces_.empty() ? std::vector{1.0} : paces_);
  find(Aspect::velocity_scale,
       paces_.empty() ? fmt::format("{:.5g}", scale_)
                      : fmt::format("from {:.4g} to {:.4g} as the time step changes",
                                    scale_ * slowest, scale_ * fastest),
       reason);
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
    find(Aspect::frame_rate, fmt::format("{:g}", placement_.fps),
         options_.fps > 0 ? Reason{Basis::setting} : files.fps_reason);

  const auto has_moved = [&](const glm::dmat4& to_world) {
    constexpr double slightest = 1e-3;  // In cells.
    const glm::dmat4 change = glm::inverse(placement_.to_world) * to_world - glm::dmat4(1);
    return glm::length(change * glm::dvec4(files.grid.size(), 1)) + glm::length(change[3]) >
           slightest;
  };
  if (std::ranges::any_of(files.to_world, has_moved))
    find(Aspect::domain, "moving", {.detail = "and each exported frame has its own place"});
}

}  // namespace billow
