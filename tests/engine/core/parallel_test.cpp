#include "core/parallel.hpp"

#include <gtest/gtest.h>

#include <gmock/gmock.h>
#include <thread>

#include "core/background.hpp"
#include "core/error.hpp"
#include "support/files.hpp"

namespace billow {
namespace {

TEST(ParallelLoops, AnInnerOneIsDoneWholeEvenIfTheOuterHasFailed) {
  std::atomic<int> begun = 0;
  std::atomic<int> done = 0;
  const auto task = [&](int index) {
    ++begun;
    ASSERT_TRUE(eventually([&] { return begun == 2; }));
    if (index == 0) throw std::runtime_error("the first task fails");
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    run_tasks(100, [&](int) { ++done; });
  };
  EXPECT_THROW(run_with({.threads = 2}, [&] { run_tasks(2, task); }), std::runtime_error);
  EXPECT_EQ(done, 100);
}

TEST(ParallelLoops, TasksThatRunApartAllEndAndTheFirstErrorCounts) {
  std::atomic<int> done = 0;
  const auto fail_from_the_fifth = [&](int task) {
    ++done;
    if (task >= 5) throw InputError(std::to_string(task));
  };
  EXPECT_THAT([&] { run_apart(40, fail_from_the_fifth); },
              testing::ThrowsMessage<InputError>(testing::StrEq("5")));
  EXPECT_EQ(done, 40);
}

TEST(LoopMeter, RunsEverythingOnItsOwnThreadAndCountsNoLoopOfOneTask) {
  const LoopMeter meter(32);
  const auto expect_this_thread = [own = std::this_thread::get_id()](int /*task*/) {
    EXPECT_EQ(std::this_thread::get_id(), own);
  };
  run_tasks(1, expect_this_thread);
  const LoopMeter::Times serial = meter.own();
  EXPECT_EQ(serial.serial_ms, serial.whole_ms);
  EXPECT_EQ(serial.spread_ms, serial.whole_ms);

  run_in_background([&] { run_tasks(1000, expect_this_thread); }).get();
  EXPECT_LT(meter.background().serial_ms, meter.background().whole_ms);
  const LoopMeter::Times own = meter.own();
  EXPECT_EQ(own.serial_ms, own.whole_ms);
}

}  // namespace
}  // namespace billow
