#pragma once

#include "preset/preset.hpp"

namespace billow {

/// Whether a run has a source even if its method needs none, to show it or to judge by it.
enum class WithSource : std::uint8_t { if_needed, always };

/// The program takes this much memory for its code, its libraries and their buffers.
inline constexpr double program_bytes = 55e6;

/// Throws `InputError` if `preset` textures a surface, and so has none of the arrays that `use`
/// needs.
void require_smoke(const Preset& preset, std::string_view use);

/// The most memory that a pipeline for `preset` takes.
double bytes_needed(const Preset& preset, WithSource with_source);

/// Throws `InputError` if `preset` contradicts itself, or if its pipeline and `other_bytes` would
/// not fit in memory. Allocates nothing large.
void check_runnable(const Preset& preset, WithSource with_source, double other_bytes = 0);

}  // namespace billow
