#pragma once

#include <array>
#include <memory>

#include "core/progress.hpp"
#include "methods/method.hpp"
#include "methods/patches/options.hpp"
#include "methods/smoke_setup.hpp"
#include "pipeline/frame_stats.hpp"

namespace billow {

/// A frame of a flow, with the time that it took to simulate or read.
struct TimedFrame {
  FlowFrame frame;
  double ms = 0;
};

/// Computes frames: the one place where flows and a method are stepped. `SmokePipeline` steps them
/// in order, and the window's `Worker` in whatever order its timeline needs.
class Stepper {
 public:
  /// Replaces a flow with one that has not advanced yet; null only frees it.
  void set_flow(Role role, std::unique_ptr<Flow> flow) { flows_[index_of(role)] = std::move(flow); }
  Flow* flow(Role role) const { return flows_[index_of(role)].get(); }
  TimedFrame advance_flow(Role role) const;

  /// Makes the run's method, in its state before frame 1.
  void start_method(const SmokeSetup& run, Progress progress);
  void drop_method() { method_.reset(); }
  Method* method() const { return method_.get(); }
  /// Advances the method by one frame. `source` may be null if the method needs none. `analysis`
  /// is null or what an earlier call left for this frame of the source, and is brought up to date.
  FrameStats advance_method(const TimedFrame& target, const TimedFrame* source,
                            std::shared_ptr<const SourceAnalysis>& analysis);

 private:
  std::array<std::unique_ptr<Flow>, 2> flows_;
  std::unique_ptr<Method> method_;
  TransferOptions transfer_;  ///< Its threshold says where the divergence is measured.
  FrameClock clock_;
};

}  // namespace billow
