#pragma once

#include "solver/flow.hpp"
#include "solver/stored_flow.hpp"

namespace billow {

/// Writes the frame that lies `share` of the way from one frame to the next. Its smoke, its
/// channels and its velocity are carried there from both, along the velocity of `after`.
void write_in_between(const FlowFrame& before, const FlowFrame& after, float share,
                      StoredFlow& between);

}  // namespace billow
