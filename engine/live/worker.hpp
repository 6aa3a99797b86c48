#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "live/timeline.hpp"
#include "pipeline/pipeline.hpp"
#include "pipeline/smoke/look_stage.hpp"
#include "pipeline/smoke/stepper.hpp"

namespace billow {

/// Fills a `Timeline` on a thread of its own. No call here waits for a frame: each leaves a request
/// or takes what is ready.
class Worker {
 public:
  struct Overview {
    std::vector<Timeline::Slot> slots;  ///< By frame number.
    double bytes = 0;
    int flow_steps = 0;  ///< How many frames the two solvers have simulated in all.
    bool idle = false;
    std::string activity;  ///< Long work before a first frame, with its progress; mostly empty.
    std::string error;     ///< Why it has stopped. It goes on when the shot changes.
  };

  /// `on_news` is called on the worker's thread whenever the overview changes. It does not compute
  /// again what another worker has left in the `known` slots.
  Worker(const SharedShot& shot, double budget, std::function<void()> on_news,
         const std::vector<Timeline::Slot>& known = {});
  ~Worker();
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  /// Keeps what the change leaves right and cancels work that it makes useless. Throws
  /// `InputError`, and changes nothing, if the shot cannot run.
  void set_shot(const SharedShot& shot);
  void set_wanted(int frame);
  void set_budget(double bytes);
  void set_measure(Measure measure);

  Overview overview() const;

  /// The memory that watching `shot` takes, apart from the cache.
  static double bytes_to_watch(const Shot& shot);
  /// Throws `InputError` if `shot` cannot run, or watching it would not fit in memory.
  static void check(const Shot& shot);

 private:
  using Job = Timeline::Job;

  void work();
  void run_flow(const Job& job, std::unique_lock<std::mutex>& lock);
  void run_method(const Job& job, std::unique_lock<std::mutex>& lock);
  void run_texture(const Job& job, std::unique_lock<std::mutex>& lock);
  void run_measure(const Job& job, std::unique_lock<std::mutex>& lock);
  void announce(std::string activity);
  bool attempt(const Job& job, std::unique_lock<std::mutex>& lock, FunctionRef<void()> step);

  std::function<void()> on_news_;
  /// Only the worker's thread touches these four.
  Stepper stepper_;
  std::weak_ptr<const Frame> method_is_at_;
  std::optional<LookStage> look_;
  std::unique_ptr<Pipeline> pipeline_;  ///< It makes the frames of a shot that has no smoke.

  /// A cancelled solver must start over, so each kind of job is only cancelled by what concerns it.
  std::array<std::atomic<bool>, Job::kinds> cancel_{};

  mutable std::mutex mutex_;  ///< Guards the members below, and is never held during a frame.
  std::condition_variable wake_;
  Timeline timeline_;
  Timeline::LastFrames last_{};
  bool needs_new_method_ = false;
  std::optional<Job> running_;
  int flow_steps_ = 0;
  bool idle_ = false;
  bool quit_ = false;
  std::string activity_;
  std::string error_;

  std::thread thread_;
};

}  // namespace billow
