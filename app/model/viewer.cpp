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

void Viewer::request(const LiveRun& run, const Playhead& playhead,
                     FunctionRef<bool(ViewRequest&)> add_others) {
  const std::shared_ptr<const Frame> newer = frame_to_show(run, playhead);
  if (!newer && !view_) return;
  ViewRequest request{.frame = newer ? newer : view_->request.frame,
                      .options = options,
                      .render = run.shot().preset().render};
  request.styled_as = styled_as(*request.frame, run.shot());
  if (!newer && view_->request.options == options && view_->request.render == request.render &&
      view_->request.styled_as == request.styled_as)
    return;
  if (!add_others(request)) return;
  if (request.styled_as && run.status_of(*request.frame) == FrameStatus::exact)
    request.exact_look = run.overview().slots[request.frame->stats.frame].texture.look;
  requested_ = request;
  presenter_.request(request);
}

}  // namespace billow
