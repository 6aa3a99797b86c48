#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string_view>
#include <vector>

#include "core/stopwatch.hpp"

namespace billow {

struct StageTime {
  std::string_view name;
  double ms = 0;
};

/// The measurements of a method's latest frame.
struct MethodReport {
  std::int64_t active_cells = 0;  ///< It worked on this many fine cells.
  float source_scale = 1;         ///< It multiplied the source's velocity by this.
  std::vector<StageTime> stages;  ///< Every frame has the same stages, in the same order.
  /// Single numbers of the method's own, by name.
  std::map<std::string_view, double> figures;
  /// The energy of each minimisation that it runs, before the first iteration and after each. A
  /// bake writes a table of each name.
  std::map<std::string_view, std::vector<double>> energies;

  /// These two return 0, and no values, for a name that the method did not report.
  double figure(std::string_view name) const {
    return figures.contains(name) ? figures.at(name) : 0;
  }
  std::vector<double> energy(std::string_view name) const {
    return energies.contains(name) ? energies.at(name) : std::vector<double>{};
  }
};

/// Times the stages of one frame.
class StageTimer {
 public:
  /// Starts the clock, and the stages of `report` at 0.
  StageTimer(MethodReport& report, std::initializer_list<std::string_view> names)
      : stages_(report.stages) {
    stages_.clear();
    for (const std::string_view name : names) stages_.push_back({name});
  }

  /// Adds the time since the last call to the stage `name`.
  void finish(std::string_view name) {
    const auto stage = std::ranges::find(stages_, name, &StageTime::name);
    stages_.at(stage - stages_.begin()).ms += stopwatch_.lap_ms();
  }

 private:
  std::vector<StageTime>& stages_;
  Stopwatch stopwatch_;
};

}  // namespace billow
