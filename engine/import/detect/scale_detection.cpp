// The part of `Sequence` that finds the unit of a stored velocity.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "import/detect/sample_frames.hpp"
#include "import/sequence.hpp"

namespace billow {
namespace {

/// An estimate is accurate to about a tenth, so a known unit is taken if it is that close.
bool is_close(double estimate, double known) {
  constexpr double tolerance = 0.15;
  return std::abs(std::log(estimate / known)) < tolerance;
}

std::optional<VelocityUnit> other_unit_near(double estimate, const SequenceHeader& files) {
  if (files.other_units.empty()) return std::nullopt;
  const VelocityUnit& nearest = *std::ranges::min_element(
      files.other_units, {},
      [&](const VelocityUnit& unit) { return std::abs(std::log(estimate / unit.scale)); });
  return is_close(estimate, nearest.scale) ? std::optional(nearest) : std::nullopt;
}

}  // namespace

// The format's usual unit stands if the motion of the density or of its centre agrees with it. Next
// come the other units that programs are known to use, and last the estimate itself.
Reason Sequence::find_velocity_unit(const SampleFrames& samples) {
  constexpr double worst_misfit = 0.9;
  constexpr double slowest_film = 10;
  constexpr double fastest_film = 130;
  const SequenceHeader& files = header();
  scale_ = files.scale.value_or(files.usual_scale);
  if (files.scale && files.other_units.empty()) return files.scale_reason;

  const Staggering staggering = on_faces_ ? Staggering::faces : Staggering::centres;
  const SampleFrames::Fit fit =
      samples.fit_motion(staggering, is_leading_ ? Timing::leading : Timing::trailing);
  // A mask of the speed does not move with the flow.
  if (fit.misfit > worst_misfit || selection_.density_from == DensityFrom::speed) {
    if (files.scale) return files.scale_reason;
    return {Basis::assumption, ", as the density does not show it"};
  }
  const std::string estimate =
      fmt::format("estimated at {:.3g} from how the density moves", fit.scale);
  const std::optional<VelocityUnit> other =
      is_close(fit.scale, scale_) ? std::nullopt : other_unit_near(fit.scale, files);
  if (files.scale && !other) return files.scale_reason;
  // Numbers that go in steps may count something else than frames.
  for (const double usual : {scale_, scale_ / mean_gap(files.numbers)}) {
    if (!is_close(fit.scale, usual)) continue;
    scale_ = usual;
    return {.detail = "as usual; " + estimate};
  }
  if (files.states_its_units &&
      is_close(samples.fit_centre_of_mass(staggering).value_or(fit.scale), scale_))
    return {Basis::files, "' spacing and times, which the centre of the smoke bears out"};

  const double rate = files.usual_fps * files.usual_scale / fit.scale;
  const bool is_a_film =
      !files.scale && !files.states_its_units && rate > slowest_film && rate < fastest_film;
  if (other && !is_a_film) {
    velocity_unit_ = other;
    scale_ = other->scale;
    return {Basis::assumption, fmt::format(" to be for {}; {}", other->name, estimate),
            "velocity_scale"};
  }
  scale_ = fit.scale;
  if (!other) return {Basis::estimate};
  return {Basis::estimate, fmt::format("; the velocity may also be in {}, with files.fps={:g}",
                                       other->name, other->fps)};
}

void Sequence::settle_scale(const SampleFrames& samples) {
  const bool is_set = options_.velocity_scale > 0;
  scale_ = options_.velocity_scale;
  const Reason reason = is_set ? Reason{Basis::setting} : find_velocity_unit(samples);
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

}  // namespace billow
