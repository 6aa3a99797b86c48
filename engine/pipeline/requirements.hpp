#pragma once

#include "core/function_ref.hpp"
#include "core/memory.hpp"
#include "preset/preset.hpp"

namespace billow {

/// Whether a run has a source even if its method needs none, to show it or to judge by it.
enum class WithSource : std::uint8_t { if_needed, always };

/// The program takes this much memory for its code, its libraries and their buffers.
inline constexpr double program_bytes = 55e6;

/// Throws `InputError` if `preset` textures a surface, and so has none of the arrays that `use`
/// needs.
void require_smoke(const Preset& preset, std::string_view use);

/// The most memory that a pipeline for `preset` takes, with the program's own and `other_bytes`.
MemoryNeed memory_for(const Preset& preset, WithSource with_source, double other_bytes = 0);

/// Throws `InputError` if `preset` contradicts itself, or if what `estimate` gives for it would not
/// fit in memory. The message then names the keys that cost the most. Allocates nothing large.
void check_runnable(const Preset& preset, WithSource with_source,
                    FunctionRef<MemoryNeed(const Preset&)> estimate);
/// The same for a pipeline alone.
void check_runnable(const Preset& preset, WithSource with_source);

}  // namespace billow
