#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <vector>

namespace billow {

enum class Interpolation : std::uint8_t {
  linear,
  smooth,  ///< It eases in and out of the first key, the last and each turn, and never overshoots.
  step     ///< Each value holds until the next key.
};

/// A number or a vector over time. A number is its x. It is constant outside its keys.
struct Keyframes {
  struct Key {
    double frame = 0;  ///< This is the number in the names of the run's files.
    glm::vec3 value{0};

    bool operator==(const Key&) const = default;
  };

  std::vector<Key> keys;  ///< There is at least one, and their frames rise.
  Interpolation interpolation = Interpolation::linear;

  glm::vec3 at(double frame) const;
  bool has_key_at(double frame) const;
  /// Adds a key, or changes the one at that frame.
  void set(double frame, glm::vec3 value);
  void erase(double frame);

  bool operator==(const Keyframes&) const = default;
};

/// Returns the earliest time at which two curves differ. It is −∞ if they always have, and ∞ if
/// they never do.
double first_difference(const Keyframes& a, const Keyframes& b);

}  // namespace billow
