#include "core/parallel.hpp"

#include <gtest/gtest.h>

#include <thread>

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

}  // namespace
}  // namespace billow
