#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "live/worker.hpp"

namespace billow {

/// The other methods on the session's target, each with a worker of its own, for the paper's
/// Fig. 9.
class MethodComparison {
 public:
  /// Throws `InputError` if there is not the memory for them.
  MethodComparison(const Preset& preset, double budget, std::function<void()> on_news);

  void set_preset(const Preset& preset);
  void set_wanted(int frame);
  /// Joins the `activity` of every worker.
  std::string activity() const;
  /// Each method's version of `own`, in the order shown; nothing until all are there, other than
  /// one that is still preparing. Throws what has stopped one of them.
  std::vector<std::shared_ptr<const Frame>> beside(const std::shared_ptr<const Frame>& own) const;

  /// The name and the frames of each method, in the order shown.
  std::vector<std::pair<std::string_view, std::vector<Timeline::Slot>>> timelines(
      const std::vector<Timeline::Slot>& own) const;

 private:
  double budget_;
  std::function<void()> on_news_;
  std::vector<const MethodInfo*> methods_;
  std::vector<std::unique_ptr<Worker>> workers_;  ///< Null for the session's own method.
};

}  // namespace billow
