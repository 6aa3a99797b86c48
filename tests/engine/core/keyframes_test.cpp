#include "core/keyframes.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "solver/frame_clock.hpp"
#include "support/fields.hpp"

namespace billow {
namespace {

Keyframes curve(std::initializer_list<std::pair<double, float>> keys, Interpolation way = {}) {
  Keyframes made{.interpolation = way};
  for (const auto& [frame, value] : keys) made.set(frame, {value, 0, 0});
  return made;
}

TEST(Keyframes, AreLinearSmoothOrSteppedBetweenKeysAndConstantOutside) {
  for (const auto& [way, quarter] : {std::pair{Interpolation::linear, 3.0F},
                                     {Interpolation::smooth, 2.625F},
                                     {Interpolation::step, 2.0F}}) {
    const Keyframes ramp = curve({{10, 2}, {18, 6}}, way);
    EXPECT_EQ(ramp.at(-5).x, 2);
    EXPECT_EQ(ramp.at(12).x, quarter);
    EXPECT_EQ(ramp.at(18).x, 6);
    EXPECT_EQ(ramp.at(1e6).x, 6);
  }
}

TEST(Keyframes, ThatAreSmoothNeverOvershootAndHaveNoKinks) {
  Dice dice(1);
  Keyframes smooth{.interpolation = Interpolation::smooth};
  for (int key = 0, frame = 0; key < 50; ++key)
    smooth.set(frame += dice.whole(1, 9), {dice.real(0, 1), 0, 0});
  for (std::size_t i = 1; i < smooth.keys.size(); ++i) {
    const auto& [from, to] = std::tie(smooth.keys[i - 1], smooth.keys[i]);
    const float value = smooth.at(std::lerp(from.frame, to.frame, dice.real(0, 1))).x;
    EXPECT_GE((value - from.value.x) * (to.value.x - value), 0);
    EXPECT_NEAR(smooth.at(to.frame - 0.01).x + smooth.at(to.frame + 0.01).x, 2 * to.value.x, 1e-3);
  }
}

TEST(Keyframes, FirstDifferWhereTheirValuesDo) {
  constexpr double never = std::numeric_limits<double>::infinity();
  const Keyframes ramp = curve({{10, 0}, {20, 1}});
  EXPECT_EQ(first_difference(ramp, curve({{5, 0}, {10, 0}, {20, 1}, {30, 1}})), never);
  EXPECT_EQ(first_difference(ramp, curve({{10, 1}, {20, 1}})), -never);
  EXPECT_EQ(first_difference(ramp, curve({{10, 0}, {20, 2}})), std::nextafter(10, never));
  EXPECT_EQ(first_difference(curve({{0, 0}}), curve({{10, 0}, {20, 1}}, Interpolation::step)), 20);
}

TEST(FrameClocks, GoByTheNumbersOfTheFilesAtAnyPace) {
  const FrameClock clock{.numbers = {100, 110, 115}, .start = 40, .rate = 2};
  EXPECT_EQ(clock.number_at(42), 100);
  EXPECT_EQ(clock.number_at(43), 105);
  EXPECT_EQ(clock.number_at(46), 115);
  EXPECT_EQ(clock.number_at(48), 116);
  EXPECT_EQ(clock.number_at(38), 98);
  EXPECT_NEAR(FrameClock{}.cycles(curve({{0, 1}, {24, 0.5F}}, Interpolation::step), 48), 3, 1e-6);
}

}  // namespace
}  // namespace billow
