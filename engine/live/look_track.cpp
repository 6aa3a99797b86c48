#include "live/look_track.hpp"

#include "core/platform.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"

namespace billow {

namespace {

double bytes_of_a_frame(const Preset& preset) {
  constexpr double for_a_sample = 70;
  return preset.surface.is_on() ? for_a_sample * preset.surface.samples
                                : 4 * static_cast<double>(preset.look_grid().cells().volume());
}

}  // namespace

LookTrack::LookTrack(Preset preset, double budget, std::function<void()> on_news)
    : preset_(std::move(preset)),
      capacity_(
          static_cast<int>(std::clamp<double>(budget / bytes_of_a_frame(preset_), 2, most_frames))),
      on_news_(std::move(on_news)),
      frames_(preset_.frames + 1),
      thread_([this] { work(); }) {}

LookTrack::~LookTrack() {
  {
    const std::lock_guard lock(mutex_);
    quit_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

bool LookTrack::is_for(const Preset& other) const {
  return static_cast<const RunSettings&>(other) == preset_ &&
         other.appearance == preset_.appearance && other.surface == preset_.surface &&
         (other.surface.is_on() || other.look_grid() == preset_.look_grid());
}

void LookTrack::set_wanted(int frame) {
  const std::lock_guard lock(mutex_);
  wanted_ = std::clamp(frame, 1, preset_.frames);
  wake_.notify_one();
}

LookTrack::Overview LookTrack::overview() const {
  const std::lock_guard lock(mutex_);
  return {frames_, !has_work(), error_};
}

bool LookTrack::has_work() const {
  return error_.empty() &&
         (!frames_[wanted_] || last_made_ < std::min(wanted_ + capacity_ / 2, preset_.frames));
}

void LookTrack::work() {
  lower_thread_priority();
  std::optional<Pipeline> pipeline;
  for (std::unique_lock lock(mutex_);;) {
    wake_.wait(lock, [&] { return quit_ || has_work(); });
    if (quit_) return;
    // A picture that was dropped can only be made again from the start.
    if (!frames_[wanted_] && wanted_ <= last_made_) last_made_ = 0;
    const bool starts = last_made_ == 0;
    lock.unlock();
    std::string error;
    try {
      run_with({.stop = &quit_}, [&] {
        if (starts) pipeline.emplace(preset_);
        pipeline->advance();
      });
    } catch (const std::exception& fault) {
      error = fault.what();
    }
    lock.lock();
    if (quit_) return;
    error_ = error;
    if (error.empty()) {
      const Image* picture = pipeline->styled_picture();
      store({picture != nullptr ? std::make_shared<const Image>(*picture) : nullptr,
             pipeline->surface()});
    }
    lock.unlock();
    on_news_();
    lock.lock();
  }
}

void LookTrack::store(Made made) {
  frames_[++last_made_] = std::move(made);
  auto held = std::ranges::count_if(frames_, &Made::operator bool);
  // The distant past goes first, and then the distant future.
  for (int i = 1; i < preset_.frames && held > capacity_; ++i) {
    if (std::exchange(frames_[i < wanted_ ? i : preset_.frames + wanted_ - i], {})) --held;
  }
}

}  // namespace billow
