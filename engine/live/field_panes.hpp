#pragma once

#include "live/view.hpp"

namespace billow {

/// Fills the panes of a view in any mode but that of smoke, and sets its quantity and its range.
void make_field_panes(View& view);

}  // namespace billow
