#include "pipeline/requirements.hpp"

#include <fmt/format.h>

#include <map>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

/// Returns false if the parameter is no size or count.
bool halve(const Parameter& parameter) {
  const int least = static_cast<int>(parameter.range.min);
  if (int* const* count = std::get_if<int*>(&parameter.binding)) {
    **count = std::max(**count / 2, least);
  } else if (Grid* const* grid = std::get_if<Grid*>(&parameter.binding)) {
    **grid = Grid((*grid)->dim(), glm::max((*grid)->size() / 2, least));
  } else {
    return false;
  }
  return true;
}

/// Finds the keys whose halving saves at least a third of what the best one's does, best first.
/// The size of a flow from files is never among them, as the files decide it.
std::vector<std::string> costliest_keys(const Shot& shot,
                                        FunctionRef<MemoryNeed(const Shot&)> estimate) {
  const double share = share_of_limit(estimate(shot));
  Preset preset = shot.preset();
  const ParameterTable table = parameters_of(preset);
  std::multimap<double, std::string, std::greater<>> savings;
  for (std::size_t i = 0; i < table.size(); ++i) {
    Preset smaller = preset;
    if (halve(parameters_of(smaller)[i]))
      savings.emplace(share - share_of_limit(estimate(*shot.with_same_files(smaller))),
                      table[i].key);
  }
  std::vector<std::string> keys;
  for (const auto& [saving, key] : savings) {
    constexpr double least_worth_naming = 0.05;
    if (saving > std::max(savings.begin()->first / 3, least_worth_naming * share))
      keys.push_back(key);
  }
  return keys;
}

}  // namespace

MemoryNeed memory_for(const Shot& shot, WithSource with_source, double other_bytes) {
  return shot.memory(with_source) + MemoryNeed{program_bytes + other_bytes, other_bytes};
}

void check_runnable(const Shot& shot, WithSource with_source,
                    FunctionRef<MemoryNeed(const Shot&)> estimate) {
  shot.check(with_source);
  const MemoryNeed need = estimate(shot);
  if (share_of_limit(need) <= 1) return;
  const std::vector<std::string> keys = costliest_keys(shot, estimate);
  throw InputError(fmt::format("this run needs {}{}{}", describe_shortage(need),
                               keys.empty() ? "" : "; lower ", listed(keys, "or")));
}

void check_runnable(const Shot& shot, WithSource with_source) {
  check_runnable(shot, with_source,
                 [&](const Shot& each) { return memory_for(each, with_source); });
}

}  // namespace billow
