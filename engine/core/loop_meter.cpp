#include "core/loop_meter.hpp"

#include <algorithm>
#include <utility>

#include "core/assertion.hpp"

namespace billow {
namespace {

thread_local LoopMeter* open_meter = nullptr;

}  // namespace

LoopMeter::LoopMeter(int threads) : threads_(threads) {
  assert_that(open_meter == nullptr, "a thread has one meter at a time");
  open_meter = this;
}

LoopMeter::~LoopMeter() { open_meter = nullptr; }

LoopMeter* LoopMeter::current() { return open_meter; }

LoopMeter::Times LoopMeter::times_of(double elapsed_ms, const Loops& loops) {
  const double whole_ms = elapsed_ms - loops.background_ms;
  return {whole_ms, whole_ms - loops.ms, whole_ms - loops.ms + loops.spread_ms};
}

LoopMeter::Times LoopMeter::measure(FunctionRef<void()> work) {
  const Loops outer = std::exchange(loops_, {});
  const Stopwatch stopwatch;
  work();
  return times_of(stopwatch.elapsed_ms(), std::exchange(loops_, outer));
}

void LoopMeter::run_tasks(int count, FunctionRef<void(int)> task) {
  const Stopwatch stopwatch;
  double longest_ms = 0;
  for (int i = 0; i < count; ++i)
    longest_ms = std::max(longest_ms, measure([&] { task(i); }).spread_ms);
  const double ms = stopwatch.elapsed_ms();
  loops_.ms += ms;
  loops_.spread_ms += std::max(ms / threads_, longest_ms);
}

void LoopMeter::run_background(FunctionRef<void()> work) {
  const Times times = measure(work);
  loops_.background_ms += times.whole_ms;
  background_ = {background_.whole_ms + times.whole_ms, background_.serial_ms + times.serial_ms,
                 background_.spread_ms + times.spread_ms};
}

LoopMeter::Times LoopMeter::own() const { return times_of(stopwatch_.elapsed_ms(), loops_); }

}  // namespace billow
