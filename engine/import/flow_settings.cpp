#include "import/flow_settings.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "parameters/parameter.hpp"
#include "solver/units.hpp"

namespace billow {

void check_flow(const FlowSettings& flow, std::string_view name) {
  if (flow.scene.strokes.size() > most_strokes) {
    throw InputError(fmt::format("{}.strokes is full at {} strokes", name, most_strokes));
  }
  if (Units(flow.grid).direction(flow.scene.buoyancy_direction) == vec3(0)) {
    throw InputError(
        fmt::format("{}.buoyancy_direction has no length in {}D; for no lift, set {}.buoyancy to 0",
                    name, flow.grid.dim(), name));
  }
}

}  // namespace billow
