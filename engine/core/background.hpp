#pragma once

#include <future>

#include "core/loop_meter.hpp"
#include "core/parallel.hpp"

namespace billow {

/// Starts `work` on a thread of its own. Its parallel loops share the caller's threads, and throw
/// `Cancelled` once `stop` is true.
template <class Work>
std::future<void> run_in_background(Work work, const std::atomic<bool>* stop = nullptr) {
  if (LoopMeter* meter = LoopMeter::current())
    return std::async(std::launch::deferred, [=] { meter->run_background(work); });
  return std::async(std::launch::async,
                    [work = std::move(work), execution = Execution{thread_count(), stop}] {
                      run_with(execution, work);
                    });
}

}  // namespace billow
