#pragma once

#include <cstdint>

namespace billow {

/// The finaliser of SplitMix64: every bit of the result depends on every bit of `bits`.
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31U);
}

/// Turns scrambled bits into a number from -1 up to 1.
constexpr float signed_unit(std::uint64_t bits) {
  return static_cast<float>(bits >> 40U) * 0x1p-23F - 1;
}

/// Seeded random numbers that, unlike the standard distributions, are the same with every library.
class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0)
      : state_(scramble(scramble(seed + 1) + stream)) {}

  std::uint64_t bits() { return scramble(state_ += 0x9E3779B97F4A7C15U); }
  /// From 0 up to but excluding 1, or `count`.
  float uniform() { return static_cast<float>(bits() >> 40U) * 0x1p-24F; }
  int below(int count) {
    return static_cast<int>((bits() >> 32U) * static_cast<std::uint64_t>(count) >> 32U);
  }
  /// Nearly normal, with a variance of 1.
  float normal() {
    float sum = -6;
    for (int i = 0; i < 12; ++i) sum += uniform();
    return sum;
  }

 private:
  std::uint64_t state_;
};

}  // namespace billow
