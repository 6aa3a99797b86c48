#include "live/timeline.hpp"

#include <functional>
#include <numeric>

#include "methods/method_info.hpp"

namespace billow {
namespace {

void drop_result(Timeline::Slot& slot) {
  slot.frame.reset();
  slot.texture = {};
  slot.frame_status = FrameStatus::missing;
}

}  // namespace

FrameStatus Timeline::Slot::status() const {
  if (texture) return FrameStatus::exact;
  if (frame) return needs_texture ? std::min(frame_status, FrameStatus::provisional) : frame_status;
  return target && source ? FrameStatus::flows_only : FrameStatus::missing;
}

double Timeline::Slot::bytes() const {
  return static_cast<double>(texture.bytes() + (target ? target->bytes() : 0) +
                             (source ? source->bytes() : 0) + (analysis ? analysis->bytes() : 0) +
                             (frame ? frame->result.bytes() : 0));
}

Invalidation Timeline::set_shot(SharedShot shot) {
  Invalidation invalid = shot_ ? invalidation_between(*shot_, *shot) : Invalidation::everything();
  shot_ = std::move(shot);
  slots_.resize(shot_->frames() + 1);
  wanted_ = std::min(wanted_, frames());
  for (int frame = 1; frame <= frames(); ++frame) {
    Slot& slot = slots_[frame];
    slot.needs_texture = shot_->files().look != nullptr;
    if (frame >= invalid.texture()) slot.texture = {};
    if (frame >= invalid.target) slot.target.reset();
    if (frame >= invalid.source) slot.source.reset();
    if (frame >= invalid.source) slot.analysis.reset();
    if (frame >= invalid.result) drop_result(slot);
    if (frame >= std::min(invalid.result, invalid.detail)) {
      slot.exact_stats.reset();
      slot.measures = {};
    }
    if (frame >= invalid.detail && slot.frame) slot.frame_status = FrameStatus::stale;
  }
  return invalid;
}

void Timeline::adopt(const std::vector<Slot>& known) {
  for (std::size_t frame = 1; frame < std::min(known.size(), slots_.size()); ++frame) {
    Slot& slot = slots_[frame] = known[frame];
    slot.needs_texture = shot_->files().look != nullptr;
    if (slot.frame_status != FrameStatus::exact) drop_result(slot);
    frame_bytes_ = std::max(frame_bytes_, slot.bytes());
  }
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

bool Timeline::has_room_for(int frame) const {
  return frame <= wanted_ || bytes() - slots_[frame].bytes() + frame_bytes_ <= budget_;
}

/// Returns the frame whose texture comes next, or 0 if none is left to make.
int Timeline::next_texture(const LastFrames& last) const {
  if (!slots_[wanted_].needs_texture) return 0;
  const auto lacks_one = [](const Slot& slot) { return slot.needs_texture && !slot.texture; };
  if (std::ranges::none_of(slots_, lacks_one)) return 0;
  // One that was evicted can only be made again from the start.
  if (!slots_[wanted_].texture && last[Job::texture] >= wanted_) return 1;
  return last[Job::texture] < frames() ? last[Job::texture] + 1 : 0;
}

std::optional<Timeline::Job> Timeline::next_job(const LastFrames& last) {
  if (shot_->smoke()) {
    // Measures wait for the end of the run, unless their frames would be gone by then.
    const bool is_urgent = frames() * frame_bytes_ > budget_ && !can_redo_wanted();
    std::optional<Job> job = is_urgent ? next_measure() : std::nullopt;
    if (!job) job = next_job_of_smoke(last);
    if (!job) job = next_measure();
    return job ? job : towards_a_measure(last);
  }
  const int next = next_texture(last);
  if (next == 0 || !has_room_for(next)) return std::nullopt;
  return Job{Job::texture, next};
}

std::optional<Timeline::Job> Timeline::next_job_of_smoke(const LastFrames& last) {
  if (can_redo_wanted())
    return with_flows({.kind = Job::result, .frame = wanted_, .exact = false}, last);

  // A look needs every result in turn. If they cannot all be kept, none may run ahead of it.
  const int look = next_texture(last);
  const bool keeps_all = frames() * frame_bytes_ <= budget_;
  const bool is_look_due = look > 0 && (keeps_all || look <= wanted_);
  if (!is_look_due || keeps_all) {
    int goal = wanted_;
    while (goal <= frames() && is_exact(goal)) ++goal;
    if (goal <= frames() && has_room_for(goal)) return towards(goal, last);
  }
  if (!is_look_due) return std::nullopt;
  return is_exact(look) ? Job{Job::texture, look} : towards(look, last);
}

bool Timeline::lacks_measure(int frame) const {
  constexpr int most_likenesses = 25;  // Each takes as long as several frames do.
  const int step = measure_ == Measure::likeness ? (frames() - 1) / most_likenesses + 1 : 1;
  return measure_ != Measure::none && frame <= frames() && frame % step == 0 &&
         !slots_[frame].measures.has(measure_);
}

std::optional<Timeline::Job> Timeline::next_measure() const {
  for (int frame = 1; frame <= frames(); ++frame) {
    if (lacks_measure(frame) && is_exact(frame) && is_exact(frame - 1))
      return Job{Job::measure, frame};
  }
  return std::nullopt;
}

/// Frames that were evicted before they were measured are computed again.
std::optional<Timeline::Job> Timeline::towards_a_measure(const LastFrames& last) {
  for (int frame = 1; frame <= wanted_; ++frame) {
    if (lacks_measure(frame)) return towards(is_exact(frame - 1) ? frame : frame - 1, last);
  }
  return std::nullopt;
}

/// Returns the next step on the way to the exact result of `goal`.
Timeline::Job Timeline::towards(int goal, const LastFrames& last) {
  if (shot_->preset().method_info().can_rewind) {
    while (!is_exact(goal - 1)) --goal;
  } else {
    goal = last[Job::result] < goal ? last[Job::result] + 1 : 1;
  }
  aim_ = goal;
  return with_flows({Job::result, goal}, last);
}

Timeline::Job Timeline::with_flows(const Job& job, const LastFrames& last) const {
  // A solver cannot go back: to repeat a frame that was evicted, it starts over.
  const auto next = [&](int done) { return done < job.frame ? done + 1 : 1; };
  if (!slots_[job.frame].target) return {Job::target, next(last[Job::target])};
  if (!slots_[job.frame].source) return {Job::source, next(last[Job::source])};
  return job;
}

void Timeline::store(const Job& job, std::shared_ptr<const KeptFlow> flow) {
  if (job.frame > frames()) return;
  Slot& slot = slots_[job.frame];
  std::shared_ptr<const KeptFlow>& place = job.kind == Job::target ? slot.target : slot.source;
  if (!place) place = std::move(flow);
  evict();
}

void Timeline::store(const Job& job, const std::shared_ptr<const Frame>& frame,
                     std::shared_ptr<const SourceAnalysis> analysis) {
  if (job.frame > frames()) return;
  Slot& slot = slots_[job.frame];
  slot.target = frame->target;
  slot.source = frame->source;
  slot.frame = frame;
  slot.frame_status = job.exact ? FrameStatus::exact : FrameStatus::provisional;
  slot.analysis = std::move(analysis);
  if (job.exact) {
    slot.exact_stats = std::make_shared<const FrameStats>(frame->stats);
    aim_ = job.frame + 1;
  }
  frame_bytes_ = slot.bytes();
  evict();
}

void Timeline::store(const Job& job, Texture texture) {
  if (job.frame > frames()) return;
  slots_[job.frame].texture = std::move(texture);
  frame_bytes_ = slots_[job.frame].bytes();
  evict();
}

void Timeline::store(const Job& job, const Measures& measures) {
  if (job.frame <= frames()) slots_[job.frame].measures = measures;
}

double Timeline::bytes() const {
  return std::transform_reduce(slots_.begin(), slots_.end(), 0.0, std::plus<>{},
                               std::mem_fn(&Slot::bytes));
}

/// Results go before flows, which cost more to get back, and the distant past goes first.
void Timeline::evict() {
  double excess = bytes() - budget_;
  for (const bool flows : {false, true}) {
    for (int i = 1; i <= frames() && excess > 0; ++i) {
      const int frame = i < wanted_ ? i : frames() + wanted_ - i;
      if (frame == wanted_ || frame == wanted_ - 1 || frame == aim_ || frame == aim_ - 1) continue;
      if (frame == aim_ - 2 && lacks_measure(aim_ - 1)) continue;
      Slot& slot = slots_[frame];
      excess -= slot.bytes();
      drop_result(slot);
      if (flows)
        slot = {.exact_stats = slot.exact_stats,
                .needs_texture = slot.needs_texture,
                .measures = slot.measures};
      excess += slot.bytes();
    }
  }
}

}  // namespace billow
