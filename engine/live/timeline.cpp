#include "live/timeline.hpp"

#include <numeric>

#include "methods/method_info.hpp"

namespace billow {
namespace {

double bytes_of(const Timeline::Slot& slot) {
  return static_cast<double>(
      (slot.target ? slot.target->bytes() : 0) + (slot.source ? slot.source->bytes() : 0) +
      (slot.analysis ? slot.analysis->bytes() : 0) + (slot.frame ? slot.frame->result.bytes() : 0));
}

void drop_result(Timeline::Slot& slot) {
  slot.frame.reset();
  slot.frame_status = FrameStatus::missing;
}

}  // namespace

FrameStatus Timeline::Slot::status() const {
  if (frame) return frame_status;
  return target && source ? FrameStatus::flows_only : FrameStatus::missing;
}

Invalidation Timeline::set_preset(const Preset& preset) {
  const Invalidation invalid =
      preset_ ? invalidation_between(*preset_, preset) : Invalidation::everything();
  preset_ = std::make_shared<const Preset>(preset);
  slots_.resize(preset.frames + 1);
  wanted_ = std::min(wanted_, preset.frames);
  for (int frame = 1; frame <= preset.frames; ++frame) {
    Slot& slot = slots_[frame];
    if (frame >= invalid.target) slot.target.reset();
    if (frame >= invalid.source) slot.source.reset();
    if (frame >= invalid.source) slot.analysis.reset();
    if (frame >= invalid.result) drop_result(slot);
    if (frame >= invalid.result || invalid.is_detail_stale) slot.exact_stats.reset();
    if (invalid.is_detail_stale && slot.frame) slot.frame_status = FrameStatus::stale;
  }

  return invalid;
}

void Timeline::set_budget(double bytes) {
  budget_ = bytes;
  evict();
}

void Timeline::set_wanted(int frame) { wanted_ = std::clamp(frame, 1, frames()); }

bool Timeline::can_redo_wanted() const {
  const Slot& wanted = slots_[wanted_];
  const bool is_current = wanted.frame_status >= FrameStatus::provisional;
  return !is_current && slots_[wanted_ - 1].frame && !is_exact(wanted_ - 1);
}

std::optional<Timeline::Job> Timeline::next_job(const Progress& progress) {
  const auto with_flows = [&](const Job& job) {
    // A solver cannot go back: to repeat a frame that was evicted, it starts over.
    const auto next = [&](int last) { return last < job.frame ? last + 1 : 1; };
    if (!slots_[job.frame].target) return Job{Job::Kind::target, next(progress.target)};
    if (!slots_[job.frame].source) return Job{Job::Kind::source, next(progress.source)};
    return job;
  };
  if (can_redo_wanted())
    return with_flows({.kind = Job::Kind::result, .frame = wanted_, .exact = false});

  int goal = wanted_;
  while (goal <= frames() && is_exact(goal)) ++goal;
  if (goal > frames()) return std::nullopt;
  if (goal > wanted_ && bytes() - bytes_of(slots_[goal]) + frame_bytes_ > budget_)
    return std::nullopt;
  const Job job = towards(goal, progress);
  aim_ = job.frame;
  return with_flows(job);
}

Timeline::Job Timeline::towards(int goal, const Progress& progress) const {
  if (!preset_->method_info().can_rewind) {
    return {Job::Kind::result, progress.method < goal ? progress.method + 1 : 1};
  }
  while (!is_exact(goal - 1)) --goal;
  return {Job::Kind::result, goal};
}

void Timeline::store(const Job& job, std::shared_ptr<const StoredFlow> flow) {
  if (job.frame > frames()) return;
  Slot& slot = slots_[job.frame];
  std::shared_ptr<const StoredFlow>& place =
      job.kind == Job::Kind::target ? slot.target : slot.source;
  if (!place) place = std::move(flow);
  evict();
}

void Timeline::store(const Job& job, const std::shared_ptr<const Frame>& frame,
                     std::shared_ptr<const SourceAnalysis> analysis) {
  if (job.frame > frames()) return;
  Slot& slot = slots_[job.frame];
  slot = {.target = frame->target,
          .source = frame->source,
          .frame = frame,
          .frame_status = job.exact ? FrameStatus::exact : FrameStatus::provisional,
          .exact_stats = slot.exact_stats,
          .analysis = std::move(analysis)};
  if (job.exact) {
    slot.exact_stats = std::make_shared<const FrameStats>(frame->stats);
    aim_ = job.frame + 1;
  }
  frame_bytes_ = bytes_of(slot);
  evict();
}

double Timeline::bytes() const {
  return std::transform_reduce(slots_.begin(), slots_.end(), 0.0, std::plus<>{}, bytes_of);
}

/// Results go before flows, which cost more to get back, and the distant past goes first.
void Timeline::evict() {
  double excess = bytes() - budget_;
  for (const bool flows : {false, true}) {
    for (int i = 1; i <= frames() && excess > 0; ++i) {
      const int frame = i < wanted_ ? i : frames() + wanted_ - i;
      if (frame == wanted_ || frame == wanted_ - 1 || frame == aim_ || frame == aim_ - 1) continue;
      Slot& slot = slots_[frame];
      excess -= bytes_of(slot);
      drop_result(slot);
      if (flows) slot = {.exact_stats = slot.exact_stats};
      excess += bytes_of(slot);
    }
  }
}

}  // namespace billow
