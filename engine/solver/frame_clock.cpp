#include "solver/frame_clock.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace billow {

double FrameClock::number_at(double frames) const {
  const double frame = run_frame_at(frames);
  if (numbers.empty()) return frame;
  const double place = std::clamp(frame - 1, 0.0, static_cast<double>(numbers.size() - 1));
  const auto before = static_cast<std::size_t>(place);
  const double after = numbers[std::min(before + 1, numbers.size() - 1)];
  // Past either end the numbers go on one at a time.
  return std::lerp(numbers[before], after, place - std::floor(place)) + (frame - 1 - place);
}

vec3 FrameClock::integral(const Keyframes& keyframes, double frames,
                          FunctionRef<vec3(vec3)> rate_of) const {
  glm::dvec3 sum(0);
  for (int done = 0; done < frames; ++done) {
    const double duration = std::min(frames - done, 1.0);
    sum += duration * glm::dvec3(rate_of(keyframes.at(number_at(done + duration / 2))));
  }
  return sum / double{frames_per_second};
}

double FrameClock::cycles(const Keyframes& period, double frames) const {
  return integral(period, frames,
                  [](vec3 seconds) { return vec3(seconds.x > 0 ? 1 / seconds.x : 0); })
      .x;
}

}  // namespace billow
