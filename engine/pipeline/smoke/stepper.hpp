#pragma once

#include <array>
#include <memory>

#include "core/progress.hpp"
#include "methods/method.hpp"
#include "methods/run_settings.hpp"

namespace billow {

struct FrameStats {
  int frame = 0;
  double target_ms = 0;
  double source_ms = 0;
  double synthesis_ms = 0;  ///< The time from the two input frames to the finished fine smoke.
  double look_ms = 0;
  double divergence = 0;  ///< The mean absolute divergence of the detail in the smoke.
  MethodReport report;
};

/// A frame of a flow, with the time that it took to simulate or read.
struct TimedFrame {
  FlowFrame frame;
  double ms = 0;
};

/// Runs one stage of a frame and returns its time. A `NumericalError` then names both.
double run_stage(int frame, std::string_view name, FunctionRef<void()> stage);

/// Computes frames: the one place where flows and a method are stepped. `Pipeline` steps them in
/// order, and the window's `Worker` in whatever order its timeline needs.
class Stepper {
 public:
  /// Replaces a flow with one that has not advanced yet; null only frees it.
  void set_flow(Role role, std::unique_ptr<Flow> flow) { flows_[index_of(role)] = std::move(flow); }
  Flow* flow(Role role) const { return flows_[index_of(role)].get(); }
  TimedFrame advance_flow(Role role) const;

  /// Makes the run's method, in its state before frame 1.
  void start_method(const RunSettings& run, Progress progress);
  void drop_method() { method_.reset(); }
  Method* method() const { return method_.get(); }
  /// Advances the method by one frame. `source` may be null if the method needs none. `analysis`
  /// is null or what an earlier call left for this frame of the source, and is brought up to date.
  FrameStats advance_method(const TimedFrame& target, const TimedFrame* source,
                            std::shared_ptr<const SourceAnalysis>& analysis);

 private:
  static std::size_t index_of(Role role) { return static_cast<std::size_t>(role); }

  std::array<std::unique_ptr<Flow>, 2> flows_;
  std::unique_ptr<Method> method_;
  float smoke_threshold_ = 0;
};

}  // namespace billow
