#include "core/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <exception>
#include <optional>
#include <utility>
#include <vector>

#ifdef __SSE2__
#include <pmmintrin.h>
#endif

#include "core/error.hpp"
#include "core/loop_meter.hpp"

namespace billow {
namespace {

// ThreadSanitizer cannot see how a prebuilt TBB synchronises, and would report its every hand-over.
#ifdef __SANITIZE_THREAD__
constexpr bool serial_only = true;
#else
constexpr bool serial_only = false;
#endif

thread_local const std::atomic<bool>* stop_flag = nullptr;
thread_local const Progress* listener = nullptr;

/// What every thread needs while it works for the engine: the caller's stop flag, and no denormal
/// numbers, which fading smoke is full of and x86 is slow at.
class TaskScope {
 public:
  explicit TaskScope(const std::atomic<bool>* stop, const Progress* progress = nullptr)
      : outer_stop_(std::exchange(stop_flag, stop)),
        outer_listener_(std::exchange(listener, progress)) {
#ifdef __SSE2__
    outer_mode_ = _mm_getcsr();
    _mm_setcsr(outer_mode_ | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
#endif
  }
  ~TaskScope() {
#ifdef __SSE2__
    _mm_setcsr(outer_mode_);
#endif
    stop_flag = outer_stop_;
    listener = outer_listener_;
  }
  TaskScope(const TaskScope&) = delete;
  TaskScope& operator=(const TaskScope&) = delete;

 private:
  const std::atomic<bool>* outer_stop_;
  const Progress* outer_listener_;
  [[maybe_unused]] unsigned outer_mode_ = 0;
};

}  // namespace

void run_with(const Execution& execution, FunctionRef<void()> work) {
  const auto scoped_work = [&] {
    const TaskScope scope(execution.stop, execution.progress ? &*execution.progress : nullptr);
    work();
  };
  if (execution.threads == 0 || serial_only || LoopMeter::current() != nullptr) {
    scoped_work();
    return;
  }
  std::optional<tbb::global_control> more_than_cores;
  if (execution.threads > tbb::info::default_concurrency()) {
    more_than_cores.emplace(tbb::global_control::max_allowed_parallelism, execution.threads);
  }
  tbb::task_arena(execution.threads).execute(scoped_work);
}

int thread_count() { return tbb::this_task_arena::max_concurrency(); }

void throw_if_stopped() {
  if (stop_flag != nullptr && stop_flag->load(std::memory_order_relaxed)) throw Cancelled();
}

void report_progress(std::string_view activity, int done, int total) {
  if (listener != nullptr) (*listener)(activity, done, total);
  throw_if_stopped();
}

void run_tasks(int count, FunctionRef<void(int)> task) {
  // Every other loop runs backwards. It then starts on the data that the last one left in cache.
  thread_local bool backwards = false;
  backwards = count > 1 ? !backwards : backwards;
  const auto run = [task, count, reversed = backwards,
                    stop = stop_flag](const tbb::blocked_range<int>& range) {
    const TaskScope scope(stop);
    for (int i = range.begin(); i < range.end(); ++i) {
      throw_if_stopped();
      task(reversed ? count - 1 - i : i);
    }
  };
  const tbb::blocked_range<int> all(0, count);
  if (count <= 1 || serial_only) {
    run(all);
  } else if (LoopMeter* meter = LoopMeter::current()) {
    meter->run_tasks(count, [&](int i) { run({i, i + 1}); });
  } else {
    // Otherwise a failure in an outer loop would make this one return with its work left undone.
    tbb::task_group_context own(tbb::task_group_context::isolated);
    tbb::parallel_for(all, run, own);
  }
}

void run_apart(int count, FunctionRef<void(int)> task) {
  std::vector<std::exception_ptr> errors(count);
  run_tasks(count, [&](int i) {
    try {
      tbb::this_task_arena::isolate([&] { task(i); });
    } catch (...) {
      errors[i] = std::current_exception();
    }
  });
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace billow
