#include "model/live_run.hpp"

#include "core/parallel.hpp"
#include "preset/changes.hpp"

namespace billow {

LiveRun::LiveRun(SharedShot shot, double budget, std::function<void()> on_news,
                 const std::vector<Timeline::Slot>& known)
    : shot_(std::move(shot)),
      worker_(shot_, budget, std::move(on_news), known),
      overview_(worker_.overview()) {}

void LiveRun::set_shot(const SharedShot& shot) {
  worker_.set_shot(shot);
  shot_ = shot;
  update(wanted_, measure_);
}

void LiveRun::update(int wanted, Measure measure) {
  wanted = std::min(wanted, shot_->frames());
  if (std::exchange(wanted_, wanted) != wanted) worker_.set_wanted(wanted);
  if (std::exchange(measure_, measure) != measure) worker_.set_measure(measure);
  overview_ = worker_.overview();
}

void LiveRun::wait_until(int wanted, Measure measure, FunctionRef<bool()> is_ready) {
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(3))) {
    throw_if_stopped();
    update(wanted, measure);
    if (!overview_.error.empty()) throw std::runtime_error(overview_.error);
    if (is_ready()) return;
  }
}

std::shared_ptr<const Frame> LiveRun::wait_for(int frame) {
  wait_until(frame, measure_,
             [&] { return overview_.slots[frame].status() == FrameStatus::exact; });
  return result(frame);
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

SharedShot open_to_watch(Preset preset, OpenFiles files) {
  open_files(preset, files);
  if (!preset.uses_source()) preset.source = in_dimension(preset, preset.target.grid.dim()).source;
  return open_shot(preset, files);
}

}  // namespace billow
