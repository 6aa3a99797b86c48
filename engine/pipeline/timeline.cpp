#include "pipeline/timeline.hpp"

#include <numeric>

namespace billow {
namespace {

/// A stroke changes nothing before its own frame, so stirring keeps the past.
int first_difference(FlowSettings a, FlowSettings b) {
  const std::vector<Stroke> before = std::exchange(a.scene.strokes, {});
  const std::vector<Stroke> after = std::exchange(b.scene.strokes, {});
  if (a != b) return 1;
  const auto [old_rest, new_rest] =
      std::mismatch(before.begin(), before.end(), after.begin(), after.end());
  int first = Timeline::Damage::none;
  for (auto stroke = old_rest; stroke != before.end(); ++stroke)
    first = std::min(first, stroke->frame);
  for (auto stroke = new_rest; stroke != after.end(); ++stroke)
    first = std::min(first, stroke->frame);
  return first;
}

Timeline::Damage damage_between(const Preset* before, const Preset& after) {
  if (before == nullptr || before->seed != after.seed) return {1, 1, 1, true};
  Timeline::Damage damage{first_difference(before->target, after.target),
                          first_difference(before->source, after.source)};
  if (before->source_loops() != after.source_loops()) damage.source = 1;
  const bool other_method =
      before->method != after.method || before->upres != after.upres ||
      before->imported_follow != after.imported_follow ||
      before->wavelet.regeneration != after.wavelet.regeneration ||
      before->wavelet.particles != after.wavelet.particles ||
      (after.method == MethodKind::library && !before->library.tracks_as(after.library));
  damage.result = std::min(damage.target, damage.source);
  if (damage.result != Timeline::Damage::none)
    damage.result = std::max(damage.result - after.look_ahead(), 1);
  if (other_method || (after.builds_library() && before->source != after.source)) damage.result = 1;
  damage.needs_new_method = damage.result != Timeline::Damage::none;
  return damage;
}

double bytes_of(const Timeline::Slot& slot) {
  return static_cast<double>(
      (slot.target ? slot.target->bytes() : 0) + (slot.source ? slot.source->bytes() : 0) +
      (slot.potential ? slot.potential->bytes() : 0) + (slot.frame ? slot.frame->bytes() : 0));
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

Timeline::Damage Timeline::set_preset(const Preset& preset) {
  Damage damage = damage_between(preset_.get(), preset);
  const bool rebuilt = preset_ && preset.method != MethodKind::direct &&
                       (preset_->regions != preset.regions || preset_->wavelet != preset.wavelet ||
                        preset_->library != preset.library);
  const bool retuned = rebuilt || (preset_ && preset.method == MethodKind::transfer &&
                                   preset_->transfer != preset.transfer);
  const bool other_split =
      preset_ && (preset_->upres != preset.upres ||
                  preset_->transfer.detail_scale != preset.transfer.detail_scale);
  damage.needs_new_method |= rebuilt;
  preset_ = std::make_shared<const Preset>(preset);
  slots_.resize(preset.frames + 1);
  wanted_ = std::min(wanted_, preset.frames);
  for (int frame = 1; frame <= preset.frames; ++frame) {
    Slot& slot = slots_[frame];
    if (frame >= damage.target) slot.target.reset();
    if (frame >= damage.source) slot.source.reset();
    if (frame >= damage.source || other_split) slot.potential.reset();
    if (frame >= damage.result) drop_result(slot);
    if (frame >= damage.result || retuned) slot.exact_stats.reset();
    if (retuned && slot.frame) slot.frame_status = FrameStatus::stale;
  }
  if (retuned) damage.result = 1;
  return damage;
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
  if (can_redo_wanted()) return with_flows({Job::Kind::result, wanted_, false});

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
  if (preset_->method == MethodKind::direct) {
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
                     std::shared_ptr<const Potential> potential) {
  if (job.frame > frames()) return;
  Slot& slot = slots_[job.frame];
  slot = {frame->target,
          frame->source,
          frame,
          job.exact ? FrameStatus::exact : FrameStatus::provisional,
          slot.exact_stats,
          std::move(potential)};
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
