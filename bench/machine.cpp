// What this machine can do at best, to set the kernels against.
#include <benchmark/benchmark.h>

#include "grid/region.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "machine.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

/// Independent multiply-adds on registers. Returns how many operations that was.
double multiply_adds(float seed) {
  constexpr int rounds = 100'000;
  std::array<Vec, 12> sums;
  for (Vec& sum : sums) sum = splat(seed++);
  const Vec factor = splat(1 / seed);
  for (int round = 0; round < rounds; ++round) {
    for (Vec& sum : sums) sum = hn::MulAdd(sum, factor, factor);
  }
  for (const Vec sum : sums) benchmark::DoNotOptimize(sum_of(sum));
  return 2.0 * rounds * lanes * sums.size();
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {
namespace {

HWY_EXPORT(multiply_adds);

void arithmetic_peak(benchmark::State& state) {
  double operations = 0;
  const auto chunk = [](int begin, int) {
    return HWY_DYNAMIC_DISPATCH(multiply_adds)(static_cast<float>(begin));
  };
  while (state.KeepRunning()) operations += parallel_fold<double>(64, 1, chunk, std::plus<>{});
  state.counters["flop"] = {operations, benchmark::Counter::kIsRate};
}
BENCHMARK(arithmetic_peak)->UseRealTime()->Unit(benchmark::kMillisecond);

/// a += 3 b, on arrays far larger than any cache: two reads and a write for each value.
void memory_bandwidth(benchmark::State& state) {
  const Grid grid(3, {2048, 128, 128});
  const Region cells(grid.cells());
  Field a(grid);
  Field b(grid);
  a.fill(1);
  b.fill(2);
  while (state.KeepRunning()) {
    cells.for_each([&](const Span& row) {
      float* to = &a[row.start];
      const float* from = &b[row.start];
      for (int x = 0; x < row.length; ++x) to[x] += 3 * from[x];
    });
  }
  state.counters["bytes"] = {12.0 * static_cast<double>(cells.cells()),
                             benchmark::Counter::kIsIterationInvariantRate};
}
BENCHMARK(memory_bandwidth)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace billow
#endif
