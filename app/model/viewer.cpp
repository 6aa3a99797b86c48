#include "model/viewer.hpp"

namespace billow {

/// Returns null if the view should stay on the frame that it has.
std::shared_ptr<const Frame> Viewer::frame_to_show(const LiveRun& run, const Playhead& playhead) {
  const std::vector<Timeline::Slot>& slots = run.overview().slots;
  const Timeline::Slot& slot = slots[playhead.frame()];
  // While playing, a stale frame would flash by before its redo.
  const bool is_fit =
      slot.status() >= (playhead.playing() ? FrameStatus::provisional : FrameStatus::stale);
  const std::pair awaited(playhead.frame(), run.shot().shared_from_this());
  if (std::exchange(awaited_, awaited) != awaited || is_fit) waiting_ = {};
  if (is_fit) return slot.frame;

  // On a long way to the frame, glimpses of those before it show that the work goes on.
  constexpr double glimpse_ms = 600;
  if (waiting_.elapsed_ms() <= glimpse_ms) return nullptr;
  for (int before = playhead.frame() - 1; before > 0; --before) {
    if (!slots[before].frame || !slots[before].exact_stats) continue;
    waiting_ = {};
    return slots[before].frame;
  }
  return nullptr;
}

/// It returns the same object for as long as nothing changes that the picture depends on.
std::shared_ptr<const SmokeShot> Viewer::styled_as(const Frame& frame, const Shot& shot) {
  const std::shared_ptr<const SmokeShot> now = shot.smoke();
  if (!now->has_look() || frame.shot->size() != now->size() || frame.stats.frame > now->frames())
    return nullptr;
  if (!styled_as_ || !has_same_look(*styled_as_, *now) || styled_as_->size() != now->size() ||
      styled_as_->preset().render != now->preset().render)
    styled_as_ = now;
  return styled_as_;
}

void Viewer::request(const Runs& runs, const Playhead& playhead) {
  const std::shared_ptr<const Frame> newer = frame_to_show(runs.live, playhead);
  if (!newer && !view_) return;
  const std::shared_ptr<const Frame>& frame = newer ? newer : view_->request.live.frame;
  const std::shared_ptr<const SmokeShot> styled = styled_as(*frame, runs.live.shot());
  if (!newer && view_->request.options == options && view_->request.styled_as == styled &&
      view_->request.live.render ==
          at_frame(runs.live.shot().preset().render, frame->shot->number_of(frame->stats.frame)))
    return;
  const std::optional<ViewRequest> request = runs.request_for(frame, options);
  if (!request) return;
  requested_ = *request;
  requested_.styled_as = styled;
  presenter_.request(requested_);
}

}  // namespace billow
