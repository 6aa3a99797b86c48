#include "live/worker.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/platform.hpp"
#include "methods/method_info.hpp"
#include "pipeline/requirements.hpp"

namespace billow {
namespace {

/// What the window holds besides the pipeline: frames in use, lit volumes, textures, whole fields.
double viewing_bytes(const Preset& preset) {
  constexpr double values_per_cell = 24;
  const auto cells = preset.fine_grid().cells().volume() + preset.source.grid.cells().volume();
  return values_per_cell * sizeof(float) * static_cast<double>(cells);
}

MemoryNeed memory_for_viewing(const Preset& preset) {
  return memory_for(preset, WithSource::always, viewing_bytes(preset));
}

}  // namespace

double Worker::bytes_needed(const Preset& preset) { return memory_for_viewing(preset).resident; }

void Worker::check(const Preset& preset) {
  check_runnable(preset, WithSource::always,
                 [](const Preset& each) { return memory_for_viewing(each); });
}

Worker::Worker(const Preset& preset, double budget, std::function<void()> on_news)
    : on_news_(std::move(on_news)) {
  set_preset(preset);
  set_budget(budget);
  thread_ = std::thread([this] { work(); });
}

Worker::~Worker() {
  {
    const std::lock_guard lock(mutex_);
    quit_ = cancel_target_ = cancel_source_ = cancel_method_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Worker::set_preset(const Preset& preset) {
  check(preset);
  const std::lock_guard lock(mutex_);
  const Invalidation invalid = timeline_.set_preset(preset);
  constexpr int none = Invalidation::none;
  if (invalid.target != none) {
    cancel_target_ = true;
    progress_.target = 0;
  }
  if (invalid.source != none) {
    cancel_source_ = true;
    progress_.source = 0;
  }
  if (invalid.concerns_method()) {
    cancel_method_ = needs_new_method_ = true;
    progress_.method = 0;
    error_.clear();
  }

  idle_ = false;
  wake_.notify_one();
}

void Worker::set_wanted(int frame) {
  const std::lock_guard lock(mutex_);
  timeline_.set_wanted(frame);
  if (running_ && !running_->exact && running_->frame != frame) cancel_method_ = true;
  idle_ = false;
  wake_.notify_one();
}

void Worker::set_budget(double bytes) {
  const std::lock_guard lock(mutex_);
  timeline_.set_budget(bytes);
  idle_ = false;
  wake_.notify_one();
}

Worker::Overview Worker::overview() const {
  const std::lock_guard lock(mutex_);
  return {timeline_.slots(), timeline_.bytes(), flow_steps_, idle_, activity_, error_};
}

void Worker::work() {
  lower_thread_priority();
  std::unique_lock lock(mutex_);
  while (!quit_) {
    running_ = error_.empty() ? timeline_.next_job(progress_) : std::nullopt;
    idle_ = !running_;
    if (running_) {
      const Job job = *running_;
      job.kind == Job::Kind::result ? run_method(job, lock) : run_flow(job, lock);
      running_.reset();
    }
    lock.unlock();
    on_news_();
    lock.lock();
    wake_.wait(lock, [&] { return quit_ || !idle_; });
  }
}

void Worker::announce(std::string activity) {
  std::unique_lock lock(mutex_);
  if (activity == activity_) return;
  activity_ = std::move(activity);
  lock.unlock();
  on_news_();
}

/// Runs `step` without the lock. Returns whether it finished and its result is still wanted.
bool Worker::attempt(std::unique_lock<std::mutex>& lock, std::atomic<bool>& cancel,
                     FunctionRef<void()> step) {
  cancel = false;
  lock.unlock();
  std::string error;
  try {
    run_with({.stop = &cancel}, step);
  } catch (const std::bad_alloc&) {
    error = "out of memory";
  } catch (const std::exception& fault) {
    error = fault.what();
  }
  lock.lock();
  if (cancel) return false;
  error_ = error;
  return error.empty();
}

void Worker::run_flow(const Job& job, std::unique_lock<std::mutex>& lock) {
  const bool is_target = job.kind == Job::Kind::target;
  const Role role = is_target ? Role::target : Role::source;
  const std::shared_ptr<const Preset> preset = timeline_.preset();
  std::shared_ptr<const StoredFlow> stored;
  const bool done = attempt(lock, is_target ? cancel_target_ : cancel_source_, [&] {
    if (job.frame == 1) {
      stepper_.set_flow(role,
                        nullptr);  // The old one frees its memory before the new one takes any.
      stepper_.set_flow(role, preset->make_flow(role));
    }
    stored = std::make_shared<const StoredFlow>(stepper_.advance_flow(role));
  });
  (is_target ? progress_.target : progress_.source) = done ? job.frame : 0;
  ++flow_steps_;
  if (done) timeline_.store(job, stored);
}

void Worker::run_method(const Job& job, std::unique_lock<std::mutex>& lock) {
  const Timeline::Slot& slot = timeline_.slots()[job.frame];
  auto frame = std::make_shared<Frame>(Frame{timeline_.preset(), slot.target, slot.source});
  const std::shared_ptr<const Frame> before = timeline_.slots()[job.frame - 1].frame;
  const Preset& preset = *frame->preset;
  const bool can_rewind = preset.method_info().can_rewind;
  const bool starts_over =
      std::exchange(needs_new_method_, false) || (!can_rewind && job.frame == 1);
  std::shared_ptr<const SourceAnalysis> analysis = slot.analysis;

  const bool done = attempt(lock, cancel_method_, [&] {
    if (starts_over) stepper_.drop_method();
    const bool is_in_place =
        stepper_.method() != nullptr && before && method_is_at_.lock() == before;
    method_is_at_.reset();
    if (stepper_.method() == nullptr) {
      stepper_.start_method(preset, [&](std::string_view activity, int steps, int total) {
        announce(total > 0 ? fmt::format("{}, {} %", activity, 100 * steps / total)
                           : std::string(activity));
      });
    }
    Method& method = *stepper_.method();
    if (can_rewind && !is_in_place) rewind(method, before.get());

    const TimedFrame source = frame->source->timed();
    frame->stats = stepper_.advance_method(frame->target->timed(), &source, analysis);
    frame->result = method.save();
    frame->solids.assign(method.solids().begin(), method.solids().end());
    method_is_at_ = frame;
  });
  activity_.clear();
  progress_.method = done ? job.frame : 0;
  if (done) timeline_.store(job, frame, analysis);
}

}  // namespace billow
