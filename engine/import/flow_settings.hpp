#pragma once

#include "formats/frame_number.hpp"
#include "import/options.hpp"
#include "solver/scene.hpp"

namespace billow {

inline constexpr int fewest_cells = 4;  ///< A flow has at least this many along each side.

/// Describes a flow: a scene for the solver, or files to read.
struct FlowSettings {
  Grid grid;
  Scene scene;
  ImportOptions files;

  bool is_imported() const { return !files.path.empty(); }
  bool operator==(const FlowSettings&) const = default;
};

/// Throws `InputError`, naming the flow as `name`, if its values do not fit together.
void check_flow(const FlowSettings& flow, std::string_view name);

}  // namespace billow
