#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <optional>

#include "core/progress.hpp"

namespace billow {

struct Execution {
  int threads = 0;                          ///< 0 uses every core.
  const std::atomic<bool>* stop = nullptr;  ///< Once true, parallel loops throw `Cancelled`.
  std::optional<Progress> progress;  ///< It hears `report_progress`, and must outlive the work.
};

/// Runs `work`, and every parallel loop inside it, as `execution` says.
void run_with(const Execution& execution, FunctionRef<void()> work);

/// The number of threads that the enclosing `run_with` allows.
int thread_count();

/// Throws `Cancelled` if the enclosing `run_with` was told to stop. For long serial stretches.
void throw_if_stopped();
/// The same, but it first tells the enclosing `run_with` how far the work has come.
void report_progress(std::string_view activity, int done, int total);

/// Calls `task(0)` to `task(count - 1)` in parallel, with denormal numbers flushed to zero.
void run_tasks(int count, FunctionRef<void(int)> task);

/// The same for tasks that take locks, as reading files does. A thread that waits within one takes
/// up no other meanwhile. If any fail, it throws the error of the first of them.
void run_apart(int count, FunctionRef<void(int)> task);

/// A split of `count` items into runs of at least `grain`. It does not depend on the number of
/// threads, which is what makes sums, and so whole simulations, repeatable.
class Chunks {
 public:
  static constexpr int most = 256;

  Chunks(int count, int grain)
      : count_(count), chunks_(std::clamp(count / std::max(grain, 1), std::min(count, 1), most)) {}

  int size() const { return chunks_; }
  int begin(int chunk) const { return static_cast<int>(std::int64_t{count_} * chunk / chunks_); }
  int end(int chunk) const { return begin(chunk + 1); }

 private:
  int count_;
  int chunks_;
};

/// Calls `body(i)` for each i in [0, count).
template <class Body>
void parallel_for(int count, int grain, const Body& body) {
  const Chunks chunks(count, grain);
  run_tasks(chunks.size(), [&](int chunk) {
    for (int i = chunks.begin(chunk), end = chunks.end(chunk); i < end; ++i) body(i);
  });
}

/// Folds `body(begin, end)` over chunks of [0, count), always in the same order, from `T{}`.
template <class T, class Body, class Combine>
T parallel_fold(int count, int grain, const Body& body, const Combine& combine) {
  const Chunks chunks(count, grain);
  std::array<T, Chunks::most> parts;
  run_tasks(chunks.size(),
            [&](int chunk) { parts[chunk] = body(chunks.begin(chunk), chunks.end(chunk)); });
  T total{};
  for (int chunk = 0; chunk < chunks.size(); ++chunk) total = combine(total, parts[chunk]);
  return total;
}

}  // namespace billow
