#pragma once

#include <memory>

#include "solver/flow.hpp"

namespace billow {

/// How the clock of a flow runs against that of a run.
struct Pace {
  int start = 0;        ///< It has made this many frames when the run begins.
  int rate = 1;         ///< It makes this many in each frame of the run, or stands still.
  bool renews = false;  ///< Whether a simulated flow is a `RenewedFlow`.

  /// The frame that it has reached at `frame` of the run.
  int frame_at(int frame) const { return start + rate * frame; }
  bool operator==(const Pace&) const = default;
};

/// Plays another flow at a `Pace`. Its velocity stays in cells per frame of that other flow.
class PacedFlow final : public Flow {
 public:
  PacedFlow(std::unique_ptr<Flow> flow, Pace pace) : flow_(std::move(flow)), pace_(pace) {}

  void advance() override { flow_->skip(pace_.frame_at(++frame_) - flow_->frame().number); }
  FlowFrame frame() const override { return flow_->frame().renumbered(frame_); }
  void archive(Archive& archive) override { archive(frame_, *flow_); }

 private:
  std::unique_ptr<Flow> flow_;
  Pace pace_;
  int frame_ = 0;
};

}  // namespace billow
