#pragma once

#include <string>
#include <vector>

#include "pipeline/smoke/stepper.hpp"

namespace billow {

struct StatColumn {
  std::string name;
  double value = 0;
  std::string text;  ///< It has as many digits as the value deserves.
};

/// Returns the columns of stats.csv after `frame`.
std::vector<StatColumn> stat_columns(const FrameStats& stats, double export_ms);

}  // namespace billow
