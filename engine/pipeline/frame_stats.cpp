#include "pipeline/frame_stats.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/stopwatch.hpp"

namespace billow {

double run_stage(int frame, std::string_view name, FunctionRef<void()> stage) {
  const Stopwatch stopwatch;
  try {
    stage();
  } catch (const NumericalError& error) {
    throw NumericalError(fmt::format("frame {}, {} stage: {}", frame, name, error.what()));
  }
  return stopwatch.elapsed_ms();
}

std::vector<StatColumn> stat_columns(const FrameStats& stats, double export_ms) {
  const MethodReport& report = stats.report;
  std::vector<StatColumn> columns;
  const auto add_time = [&](std::string_view name, double ms) {
    columns.push_back({fmt::format("{}_ms", name), ms, fmt::format("{:.3f}", ms)});
  };
  add_time("target", stats.target_ms);
  add_time("source", stats.source_ms);
  add_time("synthesis", stats.synthesis_ms);
  add_time("export", export_ms);
  columns.push_back({"divergence", stats.divergence, fmt::format("{:.6g}", stats.divergence)});
  columns.push_back({"active_cells", static_cast<double>(report.active_cells),
                     std::to_string(report.active_cells)});
  for (const StageTime& stage : report.stages) add_time(stage.name, stage.ms);
  columns.push_back(
      {"source_scale", report.source_scale, fmt::format("{:.4g}", report.source_scale)});
  add_time("look", stats.look_ms);
  return columns;
}

}  // namespace billow
