#pragma once

#include <cstdint>

namespace billow {

/// A switch that can be left to Billow.
enum class Toggle : std::uint8_t { automatic, on, off };

}  // namespace billow
