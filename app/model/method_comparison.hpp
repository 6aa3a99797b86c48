#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "model/live_run.hpp"

namespace billow {

/// The other methods on the session's target, each in a run of its own, for the paper's Fig. 9.
class MethodComparison {
 public:
  /// Throws `InputError` if the shot has no smoke, or there is not the memory for them.
  MethodComparison(const Shot& shot, double budget, std::function<void()> on_news);

  void set_shot(const Shot& shot);
  /// Updates every run, and throws what has stopped one of the methods.
  void update(int wanted, Measure measure);
  bool is_idle() const;
  /// Joins the `activity` of every run.
  std::string activity() const;
  /// Each method's version of `own`, in the order shown; nothing until all are there, other than
  /// one that is still preparing.
  std::vector<std::shared_ptr<const Frame>> beside(const std::shared_ptr<const Frame>& own) const;

  /// Each method's run under its name, in the order shown.
  std::vector<PlottedRun> plotted_runs(const LiveRun& own) const;

 private:
  double budget_;
  std::function<void()> on_news_;
  std::vector<const MethodInfo*> methods_;
  std::vector<std::unique_ptr<LiveRun>> runs_;  ///< Null for the session's own method.
};

}  // namespace billow
