#include "model/playhead.hpp"

#include <algorithm>

#include "solver/scene.hpp"

namespace billow {

void Playhead::seek(int frame) { frame_ = std::clamp(frame, 1, frames_); }

void Playhead::stop_at(int frame) {
  playing_ = false;
  seek(frame);
}

void Playhead::set_length(int frames) {
  frames_ = frames;
  seek(frame_);
}

void Playhead::set_playing(bool playing) {
  if (playing && frame_ == frames_) seek(1);
  playing_ = playing;
}

void Playhead::tick(bool is_shown) {
  constexpr double frame_ms = 1000 / frames_per_second;
  ms_ahead_ = std::max(ms_ahead_ - clock_.lap_ms(), -frame_ms / 2);
  if (!playing_ || ms_ahead_ > 0 || !is_shown) return;
  if (frame_ == frames_ && !looping) {
    playing_ = false;
    return;
  }
  seek(frame_ % frames_ + 1);
  ms_ahead_ += frame_ms;
}

double Playhead::time_to_spare() const { return playing_ && ms_ahead_ > 0 ? ms_ahead_ / 1000 : 60; }

}  // namespace billow
