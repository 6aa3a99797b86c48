#pragma once

#include "core/stopwatch.hpp"

namespace billow {

/// The frame that the window shows, and the clock that moves it on. All runs share one.
class Playhead {
 public:
  int frame() const { return frame_; }
  void seek(int frame);
  /// Pauses at `frame`.
  void stop_at(int frame);
  void set_length(int frames);
  bool playing() const { return playing_; }
  void set_playing(bool playing);

  /// Moves on if the next frame is due, and `is_shown` says that this one has been on screen. So
  /// it shows every frame, at 24 a second or as fast as they can be made and drawn.
  void tick(bool is_shown);
  /// How long the UI may sleep if nothing happens, in seconds.
  double time_to_spare() const;

  bool looping = true;

 private:
  int frame_ = 1;
  int frames_ = 1;
  bool playing_ = true;
  double ms_ahead_ = 0;  ///< The next frame is due when this runs out.
  Stopwatch clock_;
};

}  // namespace billow
