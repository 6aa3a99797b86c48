#include "model/live_run.hpp"

namespace billow {

LiveRun::LiveRun(SharedShot shot, double budget, std::function<void()> on_news)
    : shot_(std::move(shot)),
      worker_(shot_, budget, std::move(on_news)),
      overview_(worker_.overview()) {}

void LiveRun::set_shot(const SharedShot& shot) {
  worker_.set_shot(shot);
  shot_ = shot;
  update(wanted_);
}

void LiveRun::update(int wanted) {
  wanted = std::min(wanted, shot_->frames());
  if (std::exchange(wanted_, wanted) != wanted) worker_.set_wanted(wanted);
  overview_ = worker_.overview();
}

std::shared_ptr<const Frame> LiveRun::result(int frame) const {
  return frame <= shot_->frames() ? overview_.slots[frame].frame : nullptr;
}

std::shared_ptr<const TexturedMesh> LiveRun::mesh(int frame) const {
  for (frame = std::min(frame, shot_->frames()); frame > 0; --frame) {
    if (const Texture& texture = overview_.slots[frame].texture; texture.mesh) return texture.mesh;
  }
  return nullptr;
}

FrameStatus LiveRun::status_of(const Frame& frame) const {
  const int number = frame.stats.frame;
  return result(number).get() == &frame ? overview_.slots[number].status() : FrameStatus::stale;
}

}  // namespace billow
