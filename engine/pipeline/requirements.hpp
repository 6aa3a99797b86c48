#pragma once

#include "core/function_ref.hpp"
#include "pipeline/shot.hpp"

namespace billow {

/// The program takes this much memory for its code, its libraries and their buffers.
inline constexpr double program_bytes = 60e6;

/// The most memory that a pipeline for `shot` takes, with the program's own and `other_bytes`.
MemoryNeed memory_for(const Shot& shot, WithSource with_source, double other_bytes = 0);

/// Throws `InputError` if `shot` contradicts itself, or if what `estimate` gives for it would not
/// fit in memory. The message then names the keys that cost the most. Allocates nothing large.
void check_runnable(const Shot& shot, WithSource with_source,
                    FunctionRef<MemoryNeed(const Shot&)> estimate);
/// The same for a pipeline alone.
void check_runnable(const Shot& shot, WithSource with_source);

}  // namespace billow
