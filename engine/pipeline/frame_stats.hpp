#pragma once

#include <string>
#include <vector>

#include "core/function_ref.hpp"
#include "methods/method_report.hpp"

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

/// Runs one stage of a frame and returns its time. A `NumericalError` then names both.
double run_stage(int frame, std::string_view name, FunctionRef<void()> stage);

struct StatColumn {
  std::string name;
  double value = 0;
  std::string text;  ///< It has as many digits as the value deserves.
};

/// Returns the columns of stats.csv after `frame`.
std::vector<StatColumn> stat_columns(const FrameStats& stats, double export_ms);

}  // namespace billow
