#pragma once

#include <vector>

#include "grid/image.hpp"
#include "import/sequence.hpp"

namespace billow {

/// Returns the indices of the first, the middle and the last frame, each once.
std::vector<int> frames_of_overview(const Sequence& flow);

/// Draws those frames side by side as Billow understands them: the whole domain with y up, its
/// obstacles, and the smoke as if it peaked at 1. A wrong axis shows at a glance.
Image draw_overview(const Sequence& flow, int height);

}  // namespace billow
