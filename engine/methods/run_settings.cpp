#include "methods/run_settings.hpp"

#include "methods/method_list.hpp"

namespace billow {

FlowSettings default_target() { return {Grid(2, {24, 32, 1}), {}}; }

FlowSettings default_source() {
  // The source is lower than the result, so it needs larger numbers for the same speeds in cells.
  return {Grid(2, {128, 192, 1}),
          {.emitters = {{.speed = 0.15F}}, .buoyancy = 0.1F, .vorticity = 0.15F}};
}

const MethodInfo& RunSettings::method_info() const { return method_named(method); }

bool RunSettings::needs_source() const {
  return method_info().source_use(*this) == SourceUse::each_frame;
}

}  // namespace billow
