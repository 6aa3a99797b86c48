#include "pipeline/requirements.hpp"

#include <fmt/format.h>

#include <map>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "methods/method_info.hpp"
#include "preset/parameters.hpp"
#include "solver/solver.hpp"
#include "surface/texturing.hpp"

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
std::vector<std::string> costliest_keys(Preset preset,
                                        FunctionRef<MemoryNeed(const Preset&)> estimate) {
  const double share = share_of_limit(estimate(preset));
  const ParameterTable table = parameters_of(preset);
  std::multimap<double, std::string, std::greater<>> savings;
  for (std::size_t i = 0; i < table.size(); ++i) {
    const bool is_decided_by_files =
        (table[i].key == "target.size" && preset.target.is_imported()) ||
        (table[i].key == "source.size" && preset.source.is_imported());
    Preset smaller = preset;
    if (!is_decided_by_files && halve(parameters_of(smaller)[i]))
      savings.emplace(share - share_of_limit(estimate(smaller)), table[i].key);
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

void require_smoke(const Preset& preset, std::string_view use) {
  if (preset.surface.is_on())
    throw InputError(fmt::format("{} needs smoke, and this preset textures a surface", use));
}

MemoryNeed memory_for(const Preset& preset, WithSource with_source, double other_bytes) {
  constexpr double bytes_per_styled_pixel = 350;
  const MemoryNeed of_method = memory_of_method(preset, preset.method_info().footprint(preset));
  const MemoryLedger ledger;
  preset.make_flow(Role::target);
  if (with_source == WithSource::always || preset.needs_source()) preset.make_flow(Role::source);
  if (preset.surface.is_on())
    MemoryLedger::expect(SurfaceTexturing::bytes_needed(preset.surface, preset.meshes.value.get()));
  if (preset.has_look())
    MemoryLedger::expect(bytes_per_styled_pixel *
                         static_cast<double>(preset.look_grid().cells().volume()));
  MemoryLedger::expect(other_bytes);
  return of_method + ledger.total() + MemoryNeed{.resident = program_bytes};
}

void check_runnable(const Preset& preset, WithSource with_source,
                    FunctionRef<MemoryNeed(const Preset&)> estimate) {
  check_consistency(preset);
  if (with_source == WithSource::always) check_source(preset);
  const MemoryNeed need = estimate(preset);
  if (share_of_limit(need) <= 1) return;
  const std::vector<std::string> keys = costliest_keys(preset, estimate);
  throw InputError(fmt::format("this run needs {}{}{}", describe_shortage(need),
                               keys.empty() ? "" : "; lower ", listed(keys, "or")));
}

void check_runnable(const Preset& preset, WithSource with_source) {
  check_runnable(preset, with_source,
                 [&](const Preset& each) { return memory_for(each, with_source); });
}

}  // namespace billow
