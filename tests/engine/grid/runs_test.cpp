#include "grid/runs.hpp"

#include <cmath>

#include "support/fields.hpp"

namespace billow {
namespace {

TEST(RunsAbove, AreExactlyTheValuesThatAreLargeOrNoNumbers) {
  Dice dice(1);
  for (int count = 0; count < 150; ++count) {
    RowBuffer<float> row;
    row.fill(9);  // What lies past the row must not count.
    for (int x = 0; x < count; ++x) row[x] = dice.whole(0, 30) == 0 ? NAN : dice.real(-1, 1);
    const float threshold = dice.real(0, 1);
    std::vector<bool> expected(count);
    for (int x = 0; x < count; ++x)
      expected[x] = std::isnan(row[x]) || std::abs(row[x]) > threshold;
    on_each_instruction_set([&] {
      std::vector<bool> found(count);
      int last_end = -1;
      RunsAbove(row.data(), count, threshold).for_each([&](int begin, int end) {
        ASSERT_TRUE(last_end < begin && begin < end && end <= count);
        std::fill(found.begin() + begin, found.begin() + end, true);
        last_end = end;
      });
      EXPECT_EQ(found, expected);
    });
  }
}

}  // namespace
}  // namespace billow
