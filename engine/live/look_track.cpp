#include "live/look_track.hpp"

#include "core/platform.hpp"
#include "pipeline/pipeline.hpp"

namespace billow {

LookTrack::LookTrack(Preset preset, double budget, std::function<void()> on_news)
    : preset_(std::move(preset)),
      capacity_(static_cast<int>(std::clamp<double>(
          budget / 4 / static_cast<double>(preset_.look_grid().cells().volume()), 2, most_frames))),
      on_news_(std::move(on_news)),
      pictures_(preset_.frames + 1),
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
         other.appearance == preset_.appearance && other.look_grid() == preset_.look_grid();
}

void LookTrack::set_wanted(int frame) {
  const std::lock_guard lock(mutex_);
  wanted_ = std::clamp(frame, 1, preset_.frames);
  wake_.notify_one();
}

LookTrack::Overview LookTrack::overview() const {
  const std::lock_guard lock(mutex_);
  return {pictures_, !has_work(), error_};
}

bool LookTrack::has_work() const {
  return error_.empty() &&
         (!pictures_[wanted_] || last_made_ < std::min(wanted_ + capacity_ / 2, preset_.frames));
}

void LookTrack::work() {
  lower_thread_priority();
  std::optional<Pipeline> pipeline;
  for (std::unique_lock lock(mutex_);;) {
    wake_.wait(lock, [&] { return quit_ || has_work(); });
    if (quit_) return;
    // A picture that was dropped can only be made again from the start.
    if (!pictures_[wanted_] && wanted_ <= last_made_) last_made_ = 0;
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
    if (error.empty()) store(*pipeline->styled_picture());
    lock.unlock();
    on_news_();
    lock.lock();
  }
}

void LookTrack::store(Image picture) {
  pictures_[++last_made_] = std::make_shared<const Image>(std::move(picture));
  auto held = std::ranges::count_if(pictures_, [](const auto& kept) { return kept != nullptr; });
  // The distant past goes first, and then the distant future.
  for (int i = 1; i < preset_.frames && held > capacity_; ++i) {
    if (std::exchange(pictures_[i < wanted_ ? i : preset_.frames + wanted_ - i], nullptr)) --held;
  }
}

}  // namespace billow
