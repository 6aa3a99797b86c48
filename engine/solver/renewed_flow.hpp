#pragma once

#include <functional>
#include <memory>
#include <string>

#include "solver/flow.hpp"

namespace billow {

/// Keeps a simulated source from clogging. Once smoke has filled much of the box, where it would
/// only churn into noise, the flow goes back to when it was about half as old, and does so again
/// each time that it gets as far.
class RenewedFlow final : public Flow {
 public:
  /// `make` starts the same flow each time. It is told how many frames that will lag behind this.
  explicit RenewedFlow(std::function<std::unique_ptr<Flow>(int)> make)
      : make_(std::move(make)), flow_(make_(0)) {}

  void advance() override;
  FlowFrame frame() const override { return flow_->frame().renumbered(frame_); }
  void archive(Archive& archive) override;

 private:
  void go_back();
  void start_again(int lag);

  std::function<std::unique_ptr<Flow>(int)> make_;
  std::unique_ptr<Flow> flow_;
  int frame_ = 0;
  int oldest_ = 0;  ///< The frame of `flow_` at which it clogs, or 0 if it has not.
  std::string younger_state_;
};

}  // namespace billow
