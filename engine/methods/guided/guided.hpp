#pragma once

#include <optional>
#include <string>

#include "methods/fine_smoke/target_scalar.hpp"
#include "methods/guided/buoyancy_fit.hpp"
#include "methods/guided/detail_solver.hpp"
#include "methods/guided/options.hpp"
#include "methods/guided/schedule.hpp"
#include "methods/guided/seeding.hpp"
#include "methods/guided/sharp_guide.hpp"
#include "methods/patches/detail_synthesis.hpp"
#include "methods/smoke_setup.hpp"

namespace billow {

/// Example-guided simulation: a fine velocity with its own dynamics, whose large scales follow the
/// target and whose small ones are seeded from the source, and steered until the smoke looks like
/// it. docs/guided.md describes it.
class Guided final : public FineSmokeMethod {
 public:
  explicit Guided(const SmokeSetup& run);

  void advance(const MethodInput& input) override;
  const FaceField* detail() const override { return &solver_.detail(); }
  /// Returns the example's patches.
  FaceField draft_detail(const MethodInput& input) override;
  MethodState save() const override;
  void restore(const MethodState& state, const FlowFrame* target) override;

  /// Adds all but the example's patches and the controls, which the next frame can find again, to
  /// `state`.
  MethodState save_simulation(MethodState state = {}) const;
  /// Makes room for a copy of its state.
  void release_idle_fields() { fine_smoke_.pool().release_memory(); }
  /// The fine samples outside which it has no smoke, channel or detail.
  Box occupied() const;

 private:
  /// The temperature of a built-in scene lifts the gas as its smoke does.
  struct Heat {
    std::size_t scalar;
    TargetScalar target;
    vec3 lift{0};
  };

  void make_frame(const MethodInput& input, int noise_frame);
  float longest_step() const;
  void observe(const FlowFrame& target);
  bool has_controls() const { return settings_of_controls_ == settings_; }
  bool search_if_due(const MethodInput& input, StageTimer& timer);
  void steer(const FlowFrame& target);
  Field damp();
  void seed(const Field& energies, int frame);
  void carry(Step step, const FlowFrame& target, StageTimer& timer);
  void accelerate(Step step, StageTimer& timer);

  int factor_;
  std::uint32_t seed_;
  GuidedOptions options_;
  float patch_width_;     ///< It is in coarse cells.
  std::string settings_;  ///< These are the values of all its options, as text.

  GuidedFrame frame_;
  bool is_stirred_ = false;
  bool is_starting_ = true;  ///< The target stood still in the frame before.
  float speed_up_ = 1;       ///< The target is so many times as fast as in the frame before.
  float room_ = 1;           ///< The smoke is wide enough for this share of the stirring.
  TargetScalar target_density_;
  FaceField last_target_velocity_;
  std::optional<BuoyancyFit> fit_;  ///< A built-in target needs none, as its scene has the answer.
  vec3 buoyancy_{0};                ///< In coarse cells per frame squared.
  std::optional<Heat> heat_;

  std::optional<DetailSynthesis> example_;
  LookChooser chooser_;
  WantedLook wanted_;
  /// The wanted look and the controls stay as they are until these are due, or the settings change.
  Schedule searches_;
  Schedule measurements_;
  std::string settings_of_controls_;  ///< It is empty until there are any.
  LookMeter meter_;
  Steering steering_;
  Seeding seeding_;
  DetailSolver solver_;
};

}  // namespace billow
