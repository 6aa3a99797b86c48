#include "methods/guided/schedule.hpp"

#include <gmock/gmock.h>

#include <vector>

namespace billow {
namespace {

std::vector<int> frames_of_work(float speed) {
  Schedule schedule;
  std::vector<int> frames;
  for (int frame = 1; frame <= 130; ++frame) {
    schedule.add_frame(speed);
    if (!schedule.has_passed(1.5F)) continue;
    frames.push_back(frame);
    schedule.start_again();
  }
  return frames;
}

TEST(Schedule, IsDueInEachFrameWhileTheSmokeIsYoungAndThenByItsTravel) {
  const std::vector<int> still = frames_of_work(0);
  EXPECT_EQ(still[22], 23);
  EXPECT_EQ(still[23], 25);
  EXPECT_EQ(still.back() - still.end()[-2], 8);
  const std::vector<int> slow = frames_of_work(0.5F);
  EXPECT_EQ(slow.back() - slow.end()[-2], 3);
  EXPECT_EQ(frames_of_work(2).size(), 130);
}

}  // namespace
}  // namespace billow
