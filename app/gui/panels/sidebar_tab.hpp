#pragma once

#include <cstdint>

namespace billow {

/// It has a header of its own, so that a new tab does not recompile the whole window.
enum class SidebarTab : std::uint8_t { method, scene, look };

}  // namespace billow
