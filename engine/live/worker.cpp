#include "live/worker.hpp"

#include <fmt/format.h>
#include "live/frame_fields.hpp"

#include "core/error.hpp"
#include "core/platform.hpp"
#include "methods/method_info.hpp"
#include "pipeline/requirements.hpp"

namespace billow {
namespace {

/// Besides the pipeline, the window holds frames in use, lit volumes, textures and whole fields.
MemoryNeed memory_for_viewing(const Shot& shot) {
  constexpr double values_per_cell = 24;
  double cells = static_cast<double>(Box{ivec3(0), shot.size()}.volume());
  if (shot.smoke()) cells += static_cast<double>(shot.preset().source.grid.cells().volume());
  return memory_for(shot, WithSource::always, values_per_cell * sizeof(float) * cells);
}

}  // namespace

double Worker::bytes_to_watch(const Shot& shot) { return memory_for_viewing(shot).resident; }

void Worker::check(const Shot& shot) {
  check_runnable(shot, WithSource::always,
                 [](const Shot& each) { return memory_for_viewing(each); });
}

Worker::Worker(const SharedShot& shot, double budget, std::function<void()> on_news)
    : on_news_(std::move(on_news)) {
  set_shot(shot);
  set_budget(budget);
  thread_ = std::thread([this] { work(); });
}

Worker::~Worker() {
  {
    const std::lock_guard lock(mutex_);
    quit_ = cancel_target_ = cancel_source_ = cancel_method_ = cancel_texture_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Worker::set_shot(const SharedShot& shot) {
  check(*shot);
  const std::lock_guard lock(mutex_);
  const Invalidation invalid = timeline_.set_shot(shot);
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
  }
  if (invalid.texture() != none) {
    cancel_texture_ = true;
    progress_.texture = 0;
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
      if (job.kind == Job::Kind::texture) {
        run_texture(job, lock);
      } else {
        job.kind == Job::Kind::result ? run_method(job, lock) : run_flow(job, lock);
      }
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
  const std::shared_ptr<const SmokeShot> shot = timeline_.shot()->smoke();
  std::shared_ptr<const KeptFlow> stored;
  const bool done = attempt(lock, is_target ? cancel_target_ : cancel_source_, [&] {
    if (job.frame == 1) {
      // The old one frees its memory before the new one takes any.
      stepper_.set_flow(role, nullptr);
      stepper_.set_flow(role, shot->setup().make_flow(role));
    }
    const TimedFrame made = stepper_.advance_flow(role);
    stored = std::make_shared<const KeptFlow>(KeptFlow{StoredFlow(made.frame), made.ms});
  });
  (is_target ? progress_.target : progress_.source) = done ? job.frame : 0;
  ++flow_steps_;
  if (done) timeline_.store(job, stored);
}

void Worker::run_method(const Job& job, std::unique_lock<std::mutex>& lock) {
  const Timeline::Slot& slot = timeline_.slots()[job.frame];
  auto frame = std::make_shared<Frame>(Frame{timeline_.shot()->smoke(), slot.target, slot.source});
  const std::shared_ptr<const Frame> before = timeline_.slots()[job.frame - 1].frame;
  const SmokeSetup& run = frame->shot->setup();
  const bool can_rewind = run.method_info().can_rewind;
  const bool starts_over =
      std::exchange(needs_new_method_, false) || (!can_rewind && job.frame == 1);
  std::shared_ptr<const SourceAnalysis> analysis = slot.analysis;

  const bool done = attempt(lock, cancel_method_, [&] {
    if (starts_over) stepper_.drop_method();
    const bool is_in_place =
        stepper_.method() != nullptr && before && method_is_at_.lock() == before;
    method_is_at_.reset();
    if (stepper_.method() == nullptr) {
      stepper_.start_method(run, [&](std::string_view activity, int steps, int total) {
        announce(total > 0 ? fmt::format("{}, {} %", activity, 100 * steps / total)
                           : std::string(activity));
      });
    }
    Method& method = *stepper_.method();
    if (can_rewind && !is_in_place) rewind(method, before.get());

    const TimedFrame source = {frame->source->view(), frame->source->ms};
    frame->stats =
        stepper_.advance_method({frame->target->view(), frame->target->ms}, &source, analysis);
    frame->result = method.save();
    frame->solids.assign(method.solids().begin(), method.solids().end());
    method_is_at_ = frame;
  });
  activity_.clear();
  progress_.method = done ? job.frame : 0;
  if (done) timeline_.store(job, frame, analysis);
}

void Worker::run_texture(const Job& job, std::unique_lock<std::mutex>& lock) {
  const SharedShot shot = timeline_.shot();
  const std::shared_ptr<const Frame> result = timeline_.slots()[job.frame].frame;
  Texture texture;
  const bool done = attempt(lock, cancel_texture_, [&] {
    if (job.frame == 1) {
      look_.reset();
      pipeline_.reset();
    }
    if (result) {
      if (!look_) look_.emplace(*shot->smoke());
      look_->advance(job.frame, result_density(*result), result_velocity(*result, Stage::smoothed),
                     result_channels(*result));
      texture.look = std::make_shared<const Image>(look_->picture());
    } else {
      if (!pipeline_) pipeline_ = shot->start({});
      pipeline_->advance();
      texture.mesh = pipeline_->mesh();
    }
  });
  progress_.texture = done ? job.frame : 0;
  if (done) timeline_.store(job, std::move(texture));
}

}  // namespace billow
