// The part of `Sequence` that settles what its files leave open, and records what it found.
// The axes and the velocity's scale have files of their own beside this one.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "import/detect/sample_frames.hpp"
#include "import/sequence.hpp"

namespace billow {
namespace {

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
  SampleFrames samples(*reader_);
  const Reason for_density = settle_density(samples);
  report_grids(for_density);
  check_obstacles(samples);
  if (!has_velocity() && frames() > 1) samples.estimate_velocity();
  settle_axes(samples);
  scale_ = header().usual_scale;
  settle_up_axis(samples);
  top_speed_ = samples.top_speed();
  if (has_velocity()) settle_velocity(samples);
  settle_placement();
  std::vector<std::string> notes = header().notes;
  if ((is_faint() || is_dense()) && options_.density_unit == 1)
    notes.push_back(
        fmt::format("the density peaks at about {:.2g}, where methods and pictures expect 1; "
                    "files.density_unit says what stands for that",
                    peak_density_));
  if (!notes.empty()) find(Aspect::note, fmt::format("{}", fmt::join(notes, "; ")));
}

// Solvers of gases, and lattice Boltzmann ones, call the fluid's own mass its density.
Reason Sequence::settle_density(SampleFrames& samples) {
  Reason reason;
  const std::string name = selection_.density.name;
  constexpr float background = 0.2F;
  constexpr float nearly_even = 0.8F;
  if (options_.density.empty() && !selection_.held &&
      selection_.density_from == DensityFrom::its_grid && samples.fills_the_box(background)) {
    const bool is_even = samples.fills_the_box(nearly_even);
    std::optional<Selection> other = is_even ? select_tracer(options_, name) : std::nullopt;
    reason = {Basis::assumption,
              other ? fmt::format(" as {} is nearly even, ", name)
                    : fmt::format(" to be the smoke though it {}, ",
                                  is_even ? "is nearly even" : "fills the box"),
              "density"};
    if (other) {
      selection_ = std::move(*other);
      open_reader(options_);
      samples = SampleFrames(*reader_);
    }
  }
  peak_density_ = samples.peak_density();
  reason.detail += "in " + selection_.density.series->pattern;
  if (options_.density_unit != 1)
    reason.detail += fmt::format(", where {:g} stands for 1", options_.density_unit);
  return reason;
}

void Sequence::report_grids(const Reason& for_density) {
  std::vector<std::string> parts;
  parts.reserve(selection_.velocity.size());
  for (const Track& part : selection_.velocity) parts.push_back(part.name);
  if (parts.empty() && frames() == 1) parts.emplace_back("none");
  if (parts.empty())
    parts.emplace_back(options().velocity == "none"
                           ? "not read; a run that needs one estimates it"
                           : "none, so a run estimates one from how the density moves");
  find(Aspect::format, header().format);
  find(Aspect::density, describe_density(selection_), for_density);
  find(Aspect::velocity, fmt::format("{}", fmt::join(parts, ", ")),
       {.detail = selection_.has_steady_velocity() ? "the same in every frame" : ""});
  std::vector<std::string> solids;
  if (selection_.obstacles) solids.push_back(selection_.obstacles->name);
  if (header().has_holes) solids.emplace_back("the cells that have no numbers");
  find(Aspect::obstacles, solids.empty() ? "none" : listed(solids, "and"),
       header().has_holes && options_.obstacles.empty() ? Reason{Basis::assumption, "", "obstacles"}
                                                        : Reason{});
  if (!selection_.channels.empty()) find(Aspect::channels, listed(channel_names(), "and"));
  if (!selection_.left_out.empty())
    find(Aspect::left_out, shortened(listed(selection_.left_out, "and"), 400));
}

void Sequence::check_obstacles(const SampleFrames& samples) const {
  const double share = samples.share_in_obstacles();
  if (share < 0.5 || options_.obstacle_inside != Inside::automatic ||
      selection_.density_from == DensityFrom::speed || !selection_.obstacles)
    return;
  throw InputError(
      fmt::format("{}: read as obstacles, {} would erase {:.0f} % of the smoke; set "
                  "files.obstacle_inside to low or high, or files.obstacles to none",
                  options_.path, selection_.obstacles->name, 100 * share));
}

void Sequence::settle_up_axis(const SampleFrames& samples) {
  if (header().grid.dim() == 2) return;
  const auto [z_up, reason] = decide(options_.up_axis, UpAxis::z, header().z_up, [&] {
    // A maker's convention gives way only to smoke that plainly climbs along y, and is taller so.
    // What flickers in place has some drift too.
    constexpr float plain_climb = 2;  // In cells.
    const vec3 travel = samples.travel();
    const ivec3 size = header().grid.size();
    const bool climbs_along_y =
        travel.y > std::max(plain_climb, 2 * std::abs(travel.z)) && size.y > size.z;
    if (header().is_usually_z_up && !climbs_along_y)
      return std::pair(true, Reason{.detail = "as usual in " + header().format, .key = "up_axis"});
    const vec3 drift = samples.drift();
    if (drift.z > 2 * std::abs(drift.y)) return std::pair(true, Reason{Basis::rising_along_z});
    return std::pair(false, drift.y > 2 * std::abs(drift.z)
                                ? Reason{Basis::rising}
                                : Reason{Basis::assumption, "", "up_axis"});
  });
  placement_.z_up = z_up;
  find(Aspect::up_axis, z_up ? "z" : "y", reason);
}

void Sequence::settle_velocity(const SampleFrames& samples) {
  Reason reason;
  std::tie(on_faces_, reason) =
      decide(options_.staggering, Staggering::faces, header().on_faces, [&] {
        const bool on_faces = samples.divergence(Staggering::faces) <
                              clearly_less * samples.divergence(Staggering::centres);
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
  placement_.fps = for_the_scale;
  Reason reason{Basis::assumption, " so that the velocity is in the files' units per second",
                "fps"};
  if (options_.fps > 0) {
    placement_.fps = options_.fps;
    reason = {Basis::setting};
  } else if (files.fps) {
    placement_.fps = *files.fps;
    reason = files.fps_reason;
  } else if (velocity_unit_) {
    placement_.fps = velocity_unit_->fps;
    reason.detail.clear();
  }
  if (options_.fps > 0 || files.fps || velocity_unit_ ||
      (options_.velocity_scale == 0 && scale_ != files.usual_scale))
    find(Aspect::frame_rate, fmt::format("{:g}", placement_.fps), reason);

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
