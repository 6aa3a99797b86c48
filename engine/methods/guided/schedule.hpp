#pragma once

#include <algorithm>
#include <utility>

namespace billow {

/// Paces work that only has to be done again once the smoke has moved on. In a slow flow that is
/// far less often than once a frame.
class Schedule {
 public:
  /// What has passed since the work was last done.
  struct Elapsed {
    int frames = 0;
    float travel = 0;
  };

  /// Counts a frame in which the smoke travels so far.
  void add_frame(float travel) {
    elapsed_ = {elapsed_.frames + 1, elapsed_.travel + travel};
    ++age_;
  }
  /// Young smoke changes quickly, and smoke that hardly moves may still grow or fade. So the work
  /// never waits for long, nor for much of the smoke's age.
  bool has_passed(float distance) const {
    constexpr int longest_wait = 8;
    constexpr int age_for_a_wait = 12;
    return elapsed_.travel >= distance ||
           elapsed_.frames >= std::min(age_ / age_for_a_wait, longest_wait);
  }
  Elapsed start_again() { return std::exchange(elapsed_, {}); }

 private:
  Elapsed elapsed_;
  int age_ = 0;  ///< It is in frames.
};

}  // namespace billow
