#pragma once

#include <optional>
#include <string>

#include "core/stopwatch.hpp"

namespace billow {

/// Progress and time left on standard error: one redrawn line on a terminal, and in a log a line
/// for each tenth of the work.
class ProgressBar {
 public:
  explicit ProgressBar(int total, std::string unit = "frame");
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  void show(int done);

 private:
  int total_;
  std::string unit_;
  int shown_tenths_ = 0;
  int steps_ = 0;
  bool on_terminal_;
  bool line_open_ = false;
  Stopwatch stopwatch_;
  double ms_per_step_ = 0;
};

/// A `Progress` that shows a bar for each activity in turn. One without steps is only printed.
class ActivityBars {
 public:
  void operator()(std::string_view activity, int done, int total) const;

 private:
  mutable std::optional<ProgressBar> bar_;
};

/// Such as "4.2 s" or "3 min 05 s".
std::string describe_duration(double seconds);

}  // namespace billow
