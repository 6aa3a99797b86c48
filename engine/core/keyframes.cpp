#include "core/keyframes.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <glm/common.hpp>
#include <limits>
#include <set>

namespace billow {
namespace {

/// The slope of a smooth curve at a key: the harmonic mean of those on either side (Fritsch and
/// Butland 1984), which keeps it between its keys.
glm::dvec3 slope_at_key(const std::vector<Keyframes::Key>& keys, std::size_t index) {
  glm::dvec3 slope(0);
  if (index == 0 || index + 1 == keys.size()) return slope;
  const auto secant = [&](std::size_t from) {
    return glm::dvec3(keys[from + 1].value - keys[from].value) /
           (keys[from + 1].frame - keys[from].frame);
  };
  const glm::dvec3 before = secant(index - 1);
  const glm::dvec3 after = secant(index);
  for (int axis = 0; axis < 3; ++axis) {
    const double product = before[axis] * after[axis];
    if (product > 0) slope[axis] = 2 * product / (before[axis] + after[axis]);
  }
  return slope;
}

}  // namespace

glm::vec3 Keyframes::at(double frame) const {
  const auto next = std::ranges::upper_bound(keys, frame, {}, &Key::frame);
  if (next == keys.begin()) return next->value;
  const Key& last = next[-1];
  if (next == keys.end() || interpolation == Interpolation::step) return last.value;

  const double span = next->frame - last.frame;
  const double t = (frame - last.frame) / span;
  const glm::dvec3 rise = glm::dvec3(next->value) - glm::dvec3(last.value);
  if (interpolation == Interpolation::linear) return glm::dvec3(last.value) + t * rise;
  const auto index = static_cast<std::size_t>(next - keys.begin());
  const glm::dvec3 bend = (1 - t) * slope_at_key(keys, index - 1) - t * slope_at_key(keys, index);
  return glm::dvec3(last.value) + t * t * (3 - 2 * t) * rise + t * (1 - t) * span * bend;
}

bool Keyframes::has_key_at(double frame) const {
  return std::ranges::binary_search(keys, frame, {}, &Key::frame);
}

void Keyframes::set(double frame, glm::vec3 value) {
  erase(frame);
  keys.insert(std::ranges::lower_bound(keys, frame, {}, &Key::frame), {frame, value});
}

void Keyframes::erase(double frame) {
  std::erase_if(keys, [&](const Key& key) { return key.frame == frame; });
}

double first_difference(const Keyframes& a, const Keyframes& b) {
  constexpr double never = std::numeric_limits<double>::infinity();
  if (a.keys.front().value != b.keys.front().value) return -never;
  std::set<double> frames;
  for (const Keyframes* curve : {&a, &b}) {
    for (const Keyframes::Key& key : curve->keys) frames.insert(key.frame);
  }
  double last = *frames.begin();
  for (const double frame : frames) {
    // Between two keys both are cubics, which are the same if they agree at four times.
    for (const double share : {0.25, 0.5, 0.75}) {
      const double between = std::lerp(last, frame, share);
      if (a.at(between) != b.at(between)) return std::nextafter(last, never);
    }
    if (a.at(frame) != b.at(frame)) return frame;
    last = frame;
  }
  return never;
}

}  // namespace billow
