#include "pipeline/worker.hpp"

#include <fmt/core.h>

#include "core/error.hpp"

namespace billow {
namespace {

/// What the window holds besides the pipeline: frames in use, lit volumes, textures, whole fields.
double viewing_bytes(const Preset& preset) {
  constexpr double values_per_cell = 24;
  const auto cells = preset.fine_grid().cells().volume() + preset.source.grid.cells().volume();
  return values_per_cell * sizeof(float) * static_cast<double>(cells);
}

}  // namespace

double Worker::bytes_needed(const Preset& preset) {
  return billow::bytes_needed(preset, true) + viewing_bytes(preset);
}

void Worker::check(const Preset& preset) { check_runnable(preset, true, viewing_bytes(preset)); }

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
  const Timeline::Damage damage = timeline_.set_preset(preset);
  constexpr int none = Timeline::Damage::none;
  if (damage.target != none) {
    cancel_target_ = true;
    progress_.target = 0;
  }
  if (damage.source != none) {
    cancel_source_ = true;
    progress_.source = 0;
  }
  if (damage.result != none) {
    cancel_method_ = true;
    progress_.method = 0;
    error_.clear();
  }
  needs_new_method_ |= damage.needs_new_method;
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
  yield_to_the_user();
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
  std::unique_ptr<Flow>& flow = is_target ? target_ : source_;
  const std::shared_ptr<const Preset> preset = timeline_.preset();
  std::shared_ptr<const StoredFlow> stored;
  const bool done = attempt(lock, is_target ? cancel_target_ : cancel_source_, [&] {
    if (job.frame == 1) {
      flow.reset();  // Before the next one takes its memory.
      flow = is_target ? make_target(*preset) : make_source(*preset);
    }
    const double ms = advance_flow(*flow, is_target ? "target" : "source");
    stored = std::make_shared<const StoredFlow>(flow->frame(), ms);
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
  const bool is_direct = preset.method == MethodKind::direct;
  if (std::exchange(needs_new_method_, false) || (is_direct && job.frame == 1)) {
    method_.reset();
    potential_solver_.reset();
  }
  std::shared_ptr<const Potential> potential = slot.potential;

  const bool done = attempt(lock, cancel_method_, [&] {
    const bool is_in_place = method_ && before && method_is_at_.lock() == before;
    method_is_at_.reset();
    if (!method_) {
      method_ = make_method(preset, [&](std::string_view activity, int steps, int total) {
        announce(total > 0 ? fmt::format("{}, {} %", activity, 100 * steps / total)
                           : std::string(activity));
      });
    }
    method_->retune(preset.transfer_options());
    if (!is_direct && !is_in_place) {
      const std::optional<FlowFrame> target =
          before ? std::optional(before->target->view()) : std::nullopt;
      const MethodState nothing;
      method_->restore(before ? before->result : nothing, target ? &*target : nullptr);
    }
    FlowFrame source = frame->source->view();
    double potential_ms = 0;
    if (preset.needs_potential() && !potential) {
      const auto found = std::make_shared<Potential>();
      potential_ms = find_potential(preset, source, potential_solver_, *found);
      potential = found;
    }
    if (potential) source.potential = potential->components();
    frame->stats = synthesize(*method_, preset, frame->target->view(), &source);
    frame->stats.target_ms = frame->target->ms;
    frame->stats.source_ms = frame->source->ms + potential_ms;
    frame->result = method_->save();
    frame->solids.assign(method_->solids().begin(), method_->solids().end());
    method_is_at_ = frame;
  });
  activity_.clear();
  progress_.method = done ? job.frame : 0;
  if (done) timeline_.store(job, frame, potential);
}

}  // namespace billow
