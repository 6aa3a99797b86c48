#pragma once

#include <memory>
#include <optional>

#include "analysis/quality.hpp"
#include "appearance/appearance.hpp"
#include "core/progress.hpp"
#include "method/method.hpp"
#include "preset/preset.hpp"
#include "transfer/source_potential.hpp"

namespace billow {

struct FrameStats {
  int frame = 0;
  double target_ms = 0;
  double source_ms = 0;
  double synthesis_ms = 0;  ///< From the two input frames to the finished fine smoke.
  double look_ms = 0;
  double divergence = 0;  ///< The mean absolute divergence of the detail in the smoke.
  MethodReport report;
};

/// The most memory that a pipeline for `preset` takes.
double bytes_needed(const Preset& preset, bool with_source);

/// Throws `InputError` if `preset` contradicts itself, or if its pipeline and `other_bytes` would
/// not fit in memory. Allocates nothing large.
void check_runnable(const Preset& preset, bool with_source, double other_bytes = 0);

/// The preset's files must be open.
std::unique_ptr<Flow> make_target(const Preset& preset);
std::unique_ptr<Flow> make_source(const Preset& preset);
/// `progress` is that of building a patch library.
std::unique_ptr<Method> make_method(const Preset& preset, Progress progress = unwatched);
Appearance make_appearance(const Preset& preset);

/// The stages of a frame. They return what they measured, and name the frame and the stage in any
/// `NumericalError`.
double advance_flow(Flow& flow, std::string_view name);
/// Makes `solver` and `potential` if they are empty.
double find_potential(const Preset& preset, const FlowFrame& source,
                      std::unique_ptr<PotentialSolver>& solver, Potential& potential);
FrameStats synthesize(Method& method, const Preset& preset, const FlowFrame& target,
                      const FlowFrame* source);

/// A target, a source and a method, stepped together from the first frame on.
class Pipeline {
 public:
  /// Simulates or reads the preset's flows; the source only if the method needs it or `with_source`
  /// is set.
  explicit Pipeline(const Preset& preset, bool with_source = false);
  /// Takes its frames from the given flows instead. `source` may be null if the method needs none.
  Pipeline(const Preset& preset, std::unique_ptr<Flow> target, std::unique_ptr<Flow> source);

  /// Computes the next frame. After an exception the pipeline is not to be used again.
  const FrameStats& advance();

  /// Saves its state, or loads that of a pipeline made the same way.
  void archive(Archive& archive);

  /// With its files open.
  const Preset& preset() const { return preset_; }
  const FrameStats& stats() const { return stats_; }
  FlowFrame target() const { return target_->frame(); }
  std::optional<FlowFrame> source() const;
  Method& method() { return *method_; }
  /// The frame with the preset's look on it; null if it has none.
  const Image* styled_picture() const { return styled_ ? &styled_->picture : nullptr; }

 private:
  void make_stages();

  Preset preset_;
  std::unique_ptr<Flow> target_;
  std::unique_ptr<Flow> source_;
  std::unique_ptr<Method> method_;
  std::unique_ptr<PotentialSolver> potential_solver_;
  Potential potential_;
  std::optional<Appearance> appearance_;
  std::optional<Styled> styled_;
  FrameStats stats_;
};

/// Runs `preset` to its end and judges the result.
Quality measure_quality(const Preset& preset);

}  // namespace billow
