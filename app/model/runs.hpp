#pragma once

#include "live/view.hpp"
#include "model/method_comparison.hpp"
#include "model/pins.hpp"

namespace billow {

/// The runs that views and plots are made of. It is valid until one of them next changes.
struct Runs {
  const LiveRun& live;
  const Pins& pins;
  const MethodComparison* methods = nullptr;  ///< If there is one, it takes the place of the pins.

  /// Returns every method, or the live run and the pins that are not hidden.
  std::vector<PlottedRun> plotted() const;

  /// Returns the request for a view of `frame`, which is the live run's, or nothing while one of
  /// the methods lacks it. A pin that lacks it has an empty pane.
  std::optional<ViewRequest> request_for(const std::shared_ptr<const Frame>& frame,
                                         const ViewOptions& options) const;
  /// Whether a pin on show is still to get that frame of the live run.
  bool awaits_a_pin(int frame) const;
};

}  // namespace billow
