#pragma once

#include "import/flow_settings.hpp"
#include "parameters/section.hpp"

namespace billow {

inline constexpr std::array<std::string_view, 3> up_axis_names{"auto", "y", "z"};

/// A flow's keys come in two parts: `path` with `files`, and `size` with the scene.
void add_import_parameters(const Section& s, ImportOptions& files);
void add_solver_parameters(const Section& s, FlowSettings& flow, std::string_view size_label);

}  // namespace billow
