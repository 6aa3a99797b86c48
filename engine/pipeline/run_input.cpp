#include "pipeline/run_input.hpp"

namespace billow {

ChangeTimes change_times(std::span<const std::filesystem::path> files) {
  ChangeTimes times;
  for (const std::filesystem::path& file : files) {
    std::error_code missing;
    if (const auto time = std::filesystem::last_write_time(file, missing); !missing)
      times[file.string()] = time;
  }
  return times;
}

ChangeTimes change_times(std::span<const RunInput> inputs) {
  ChangeTimes times;
  for (const RunInput& input : inputs) times.merge(input.changes());
  return times;
}

}  // namespace billow
