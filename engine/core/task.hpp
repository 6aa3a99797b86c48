#pragma once

#include <atomic>
#include <functional>
#include <future>
#include <mutex>
#include <string>

#include "core/parallel.hpp"

namespace billow {

/// Long work on a thread of its own, which can be watched and cancelled. Destroying it cancels it,
/// and waits.
class Task {
 public:
  /// Whoever waits for the task runs this once the work is done.
  using Sequel = std::function<void()>;
  /// It runs within the execution that it is given, so it may call `report_progress`.
  using Work = std::function<Sequel(const Execution&)>;

  struct Status {
    std::string activity;
    float share_done = 0;
  };

  /// `on_news` is called on the task's thread at each report, and at the end.
  Task(std::string title, Work work, const std::function<void()>& on_news);
  ~Task() { cancel(); }
  Task(const Task&) = delete;
  Task& operator=(const Task&) = delete;

  const std::string& title() const { return title_; }
  Status status() const;
  void cancel() { stop_ = true; }
  bool is_cancelled() const { return stop_; }
  bool is_done() const { return is_done_; }
  /// Call it once, when it is done. It runs the sequel, or throws what ended the work.
  void finish() { sequel_.get()(); }

 private:
  std::string title_;
  mutable std::mutex mutex_;
  Status status_;
  std::atomic<bool> stop_ = false;
  std::atomic<bool> is_done_ = false;
  std::future<Sequel> sequel_;  ///< It is last, so that the destructor waits for the thread first.
};

}  // namespace billow
