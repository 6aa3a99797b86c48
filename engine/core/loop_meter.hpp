#pragma once

#include "core/function_ref.hpp"
#include "core/stopwatch.hpp"

namespace billow {

/// Finds how well work would spread over more threads than the machine has. While it lives, its
/// thread runs all parallel loops and background work by itself, and times each task.
class LoopMeter {
 public:
  struct Times {
    double whole_ms = 0;
    double serial_ms = 0;  ///< This part lies outside every loop that has several tasks.
    /// The threads would take this long, if nothing but the number and the length of the tasks held
    /// them back.
    double spread_ms = 0;
  };

  explicit LoopMeter(int threads);
  ~LoopMeter();
  LoopMeter(const LoopMeter&) = delete;
  LoopMeter& operator=(const LoopMeter&) = delete;

  /// Returns the meter of this thread, or null.
  static LoopMeter* current();

  void run_tasks(int count, FunctionRef<void(int)> task);
  void run_background(FunctionRef<void()> work);

  /// These are the times so far of the thread's own work, and of what would run beside that.
  Times own() const;
  Times background() const { return background_; }

 private:
  /// What the loops within a stretch of work come to.
  struct Loops {
    double ms = 0;
    double spread_ms = 0;
    double background_ms = 0;  ///< Background work took this much of the stretch.
  };

  static Times times_of(double elapsed_ms, const Loops& loops);
  Times measure(FunctionRef<void()> work);

  int threads_;
  Stopwatch stopwatch_;
  Loops loops_;
  Times background_;
};

}  // namespace billow
