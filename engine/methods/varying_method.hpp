#pragma once

#include <memory>

#include "core/progress.hpp"
#include "methods/method.hpp"
#include "methods/smoke_setup.hpp"

namespace billow {

/// Makes the run's method. If its options change during the run, it has those of each frame in
/// turn, also when it is taken back to one.
std::unique_ptr<Method> make_method(const SmokeSetup& run, Progress progress);

}  // namespace billow
