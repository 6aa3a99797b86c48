#pragma once

#include <string>
#include <vector>

#include "pipeline/smoke/smoke_shot.hpp"

namespace billow {

/// Returns notes on shapes and keyframes that will probably not act as they are meant to.
std::vector<std::string> notes_on_directing(const SmokeShot& shot);

}  // namespace billow
