#include "live/worker.hpp"

#include <fmt/format.h>

#include "core/parallel.hpp"
#include "core/platform.hpp"
#include "live/frame_fields.hpp"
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

Worker::Worker(const SharedShot& shot, double budget, std::function<void()> on_news,
               const std::vector<Timeline::Slot>& known)
    : on_news_(std::move(on_news)) {
  set_shot(shot);
  timeline_.adopt(known);
  set_budget(budget);
  thread_ = std::thread([this] { work(); });
}

Worker::~Worker() {
  {
    const std::lock_guard lock(mutex_);
    quit_ = true;
    for (std::atomic<bool>& cancel : cancel_) cancel = true;
  }
  wake_.notify_one();
  thread_.join();
}

void Worker::set_shot(const SharedShot& shot) {
  check(*shot);
  const std::lock_guard lock(mutex_);
  const Invalidation invalid = timeline_.set_shot(shot);
  const auto start_over = [&](Job::Kind kind) {
    cancel_[kind] = true;
    last_[kind] = 0;
  };
  if (invalid.target != Invalidation::none) start_over(Job::target);
  if (invalid.source != Invalidation::none) start_over(Job::source);
  if (invalid.concerns_method()) {
    start_over(Job::result);
    start_over(Job::measure);
    needs_new_method_ = true;
  }
  if (invalid.texture() != Invalidation::none) {
    start_over(Job::texture);
    error_.clear();
  }
  idle_ = false;
  wake_.notify_one();
}

void Worker::set_wanted(int frame) {
  const std::lock_guard lock(mutex_);
  timeline_.set_wanted(frame);
  if (running_ && !running_->exact && running_->frame != frame) cancel_[Job::result] = true;
  idle_ = false;
  wake_.notify_one();
}

void Worker::set_budget(double bytes) {
  const std::lock_guard lock(mutex_);
  timeline_.set_budget(bytes);
  idle_ = false;
  wake_.notify_one();
}

void Worker::set_measure(Measure measure) {
  const std::lock_guard lock(mutex_);
  timeline_.set_measure(measure);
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
    if (last_[Job::texture] == 0) {
      // The shot may no longer have a look or a surface, and their memory must not stay taken.
      look_.reset();
      pipeline_.reset();
    }
    running_ = error_.empty() ? timeline_.next_job(last_) : std::nullopt;
    idle_ = !running_;
    if (running_) {
      const Job job = *running_;
      if (job.kind == Job::texture) {
        run_texture(job, lock);
      } else if (job.kind == Job::measure) {
        run_measure(job, lock);
      } else {
        job.kind == Job::result ? run_method(job, lock) : run_flow(job, lock);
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
bool Worker::attempt(const Job& job, std::unique_lock<std::mutex>& lock, FunctionRef<void()> step) {
  std::atomic<bool>& cancel = cancel_[job.kind];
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
  if (!cancel) error_ = error;
  const bool done = !cancel && error.empty();
  last_[job.kind] = done ? job.frame : 0;
  return done;
}

void Worker::run_flow(const Job& job, std::unique_lock<std::mutex>& lock) {
  const Role role = job.kind == Job::target ? Role::target : Role::source;
  const std::shared_ptr<const SmokeShot> shot = timeline_.shot()->smoke();
  std::shared_ptr<const KeptFlow> stored;
  const bool done = attempt(job, lock, [&] {
    if (job.frame == 1) {
      // The old one frees its memory before the new one takes any.
      stepper_.set_flow(role, nullptr);
      stepper_.set_flow(role, shot->setup().make_flow(role));
    }
    const TimedFrame made = stepper_.advance_flow(role);
    stored = std::make_shared<const KeptFlow>(KeptFlow{StoredFlow(made.frame), made.ms});
  });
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

  const bool done = attempt(job, lock, [&] {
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
  if (done) timeline_.store(job, frame, analysis);
}

void Worker::run_measure(const Job& job, std::unique_lock<std::mutex>& lock) {
  const std::shared_ptr<const Frame> frame = timeline_.slots()[job.frame].frame;
  const std::shared_ptr<const Frame> before = timeline_.slots()[job.frame - 1].frame;
  const Measure measure = timeline_.measure();
  Measures measures = timeline_.slots()[job.frame].measures;
  if (attempt(job, lock, [&] { measures = with_measure(measures, measure, *frame, before.get()); }))
    timeline_.store(job, measures);
}

void Worker::run_texture(const Job& job, std::unique_lock<std::mutex>& lock) {
  const SharedShot shot = timeline_.shot();
  const std::shared_ptr<const Frame> result = timeline_.slots()[job.frame].frame;
  Texture texture;
  const bool done = attempt(job, lock, [&] {
    if (result) {
      if (job.frame == 1) look_.emplace(*shot->smoke());
      look_->advance(job.frame, result_density(*result), result_velocity(*result, Stage::smoothed),
                     result_channels(*result));
      texture.look = std::make_shared<const Image>(look_->picture());
    } else {
      if (job.frame == 1) {
        // What came before frees its memory first, be it smoke or another surface.
        stepper_ = Stepper();
        pipeline_.reset();
        pipeline_ = shot->start({});
      }
      pipeline_->advance();
      texture.mesh = pipeline_->mesh();
    }
  });
  if (done) timeline_.store(job, std::move(texture));
}

}  // namespace billow
