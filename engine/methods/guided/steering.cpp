#include "methods/guided/steering.hpp"

#include <algorithm>
#include <cmath>

namespace billow {
namespace {

// These limits are narrow, so that a relief that is out of reach does not wind the integral up.
constexpr float least_integral = -0.12F;
constexpr float most_integral = 0.08F;

/// An error is the logarithm of what is wanted over what is measured, within ±1.
float error_of(float wanted, float measured) {
  return measured > 0 ? std::clamp(std::log(wanted / measured + 1e-9F), -1.0F, 1.0F) : 0;
}

template <class Rule>
Field by_block(const Grid& blocks, const Rule& rule) {
  Field field(blocks);
  for_each_cell(Region(blocks.cells()), [&](ivec3 block) { field[block] = rule(block); });
  return field;
}

Field local_errors(float mean_error, const Field& wanted_deviations, const ReliefMap& measured) {
  // Whatever is thin measures as rough, so such a place is only calmed by this share of its excess.
  constexpr float share_of_excess = 0.3F;
  const Field deviations = measured.deviations(2);
  return by_block(deviations.grid(), [&](ivec3 block) {
    const float own = std::min(deviations[block], share_of_excess * deviations[block]);
    return std::clamp(mean_error + wanted_deviations[block] - own, -1.0F, 1.0F);
  });
}

/// Returns the confinement with which smoke usually gets that relief, so that it starts right. The
/// lines are fitted to plumes. Wider eddies make fine relief too, so the finest only add the rest.
ByRelief<float> usual_confinement(const ByRelief<float>& relief) {
  const auto for_billows = [](float wanted) { return 0.8F * (wanted - 0.13F); };
  return {3 * (relief[0] - 0.75F * relief[1] - 0.02F), for_billows(relief[1]),
          for_billows(relief[2])};
}

/// Smoke whose relief lies in the widest octave needs wide seeds, which only make it meander.
float smoothing_for(const ByRelief<float>& relief) {
  constexpr float if_even = 0.3F;
  constexpr float most = 6;
  return std::min(if_even * std::pow(relief[2] / (relief[0] + 1e-9F), 3.0F), most);
}

}  // namespace

Controls Steering::update(const Look& measured, const WantedLook& wanted, float travel) {
  constexpr float proportional_gain = 0.15F;
  constexpr float least_confinement = -0.15F;
  constexpr ByRelief<float> most_confinement{0.8F, 0.35F, 0.35F};
  const Grid& blocks = wanted.deviations[0].grid();
  const ByRelief<float> usual = usual_confinement(wanted.relief);
  Controls controls;
  const ByRelief<float> mean_errors = errors_within_reach(measured, wanted);
  ByRelief<Field> errors;
  for (int k = 0; k < relief_octaves; ++k) {
    errors[k] = local_errors(mean_errors[k], wanted.deviations[k], measured.relief[k]);
    const float base = usual[k] + integrate(k, mean_errors[k], travel);
    controls.confinement[k] = by_block(blocks, [&](ivec3 block) {
      return std::clamp(base + proportional_gain * errors[k][block], least_confinement,
                        most_confinement[k]);
    });
  }

  // Seeds, damping and buoyancy act on the billows, which are the middle octave.
  constexpr float speed_per_relief = 0.8F;
  constexpr float damping_gain = 2;
  constexpr float lift_gain = 3;
  constexpr float most_lift = 2;
  // A negative confinement calms little, so a lasting excess counts here too.
  constexpr float error_per_integral = 5;
  const float lasting = error_per_integral * std::min(integrals_[1], 0.0F);
  controls.seeding = by_block(blocks, [&](ivec3 block) {
    // More seeds would fray smoke that has enough fine relief.
    const float error = std::min(lasting + errors[1][block], std::max(errors[0][block], 0.0F));
    return speed_per_relief * wanted.relief[1] * std::exp(error);
  });
  controls.seed_smoothing = smoothing_for(wanted.relief);
  controls.damping = by_block(blocks, [&](ivec3 block) {
    return damping_gain * std::max(-lasting - errors[1][block], 0.0F);
  });
  controls.lift = std::min(std::exp(lasting + lift_gain * mean_errors[1]), most_lift);

  finest_relief_ = wanted.relief[0];
  finest_error_ = mean_errors[0];
  steer_edges(measured.veil, wanted, controls);
  return controls;
}

/// Mapped smoke has a thin veil by itself, and a wider one takes its advected twin. That twin is
/// the smoke that is measured. It is blurred if it is too crisp or too rough, or else thinned out.
void Steering::steer_edges(float measured_veil, const WantedLook& wanted, Controls& controls) {
  constexpr float widest_mapped = 0.55F;
  constexpr float thinnest_advected = 0.7F;
  constexpr float lost_by_mapping = 0.35F;
  constexpr float smooth_relief = 0.1F;
  constexpr float blur_gain = 2;
  // The wanted look jumps with each search, and the smoke must not.
  constexpr float most_in_a_frame = 0.08F;
  const float goal = glm::smoothstep(widest_mapped, thinnest_advected, wanted.veil);
  const float last = softness_.value_or(goal);
  softness_ = controls.softness = std::clamp(goal, last - most_in_a_frame, last + most_in_a_frame);
  const float veil = wanted.veil + lost_by_mapping * (1 - controls.softness);
  // In a fast flow one frame would correct more than the error, and the edges would flicker.
  constexpr float share_of_newest = 0.35F;
  const float newest = error_of(veil, measured_veil);
  const float error = glm::mix(veil_error_.value_or(newest), newest, share_of_newest);
  veil_error_ = error;
  const float roughness = std::max(-finest_error_, 0.0F);
  controls.blur = controls.softness * (blur_gain * std::max(error, 0.0F) + roughness);
  // Thinning breaks a veil into lumps, which a smooth example lacks. They show least in advected
  // smoke that has depth.
  constexpr float gain_if_seen = 6;
  constexpr float gain_if_hidden = 20;
  const float hidden = wanted.deviations[0].grid().dim() == 3 ? controls.softness : 0;
  const float gain = glm::mix(gain_if_seen, gain_if_hidden, hidden) *
                     glm::smoothstep(smooth_relief, 2 * smooth_relief, wanted.relief[0]);
  controls.thinning = wanted.sharpness + gain * std::max(-error, 0.0F);
}

/// Returns the mean errors, less what the billows in the middle octave cannot go along with.
ByRelief<float> Steering::errors_within_reach(const Look& measured,
                                              const WantedLook& wanted) const {
  ByRelief<float> errors;
  for (int k = 0; k < relief_octaves; ++k)
    errors[k] = error_of(wanted.relief[k], measured.relief[k].mean());
  // A thin layer of fog cannot billow, and fine relief alone would make porridge of it.
  const float out_of_reach = glm::smoothstep(most_integral / 2, most_integral, integrals_[1]);
  errors[0] -= out_of_reach * std::max(errors[1], 0.0F);
  // The widest eddies make billows too, so they may not be raised far ahead of them.
  constexpr float most_lead = 0.15F;
  errors[2] = std::min(errors[2], errors[1] + most_lead);
  return errors;
}

float Steering::integrate(int octave, float error, float travel) {
  constexpr ByRelief<float> gain{0.2F, 0.07F, 0.05F};  // Small eddies answer sooner.
  constexpr float largest_error = 0.2F;
  constexpr float longest_travel = 2;
  const float step = gain[octave] * std::min(travel, longest_travel) *
                     std::clamp(error, -largest_error, largest_error);
  return integrals_[octave] = std::clamp(integrals_[octave] + step, least_integral, most_integral);
}

}  // namespace billow
