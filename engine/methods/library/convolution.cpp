#include "methods/library/convolution.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/library/convolution.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

/// Each SIMD lane computes one feature map. Eight windows at a time share each load of the weights.
template <int MostLanes>
void convolve_by(const float* input, const Windows& windows, const float* weights, int maps,
                 float* output) {
  constexpr int batch = 8;
  const hn::CappedTag<float, MostLanes> tag;
  const auto count = static_cast<int>(windows.starts.size());
  for (int first = 0; first < count; first += batch) {
    std::array<const float*, batch> from{};
    for (int i = 0; i < batch; ++i)
      from[i] = input + windows.starts[std::min(first + i, count - 1)];
    for (int map = 0; map < maps; map += static_cast<int>(hn::Lanes(tag))) {
      std::array<decltype(hn::Zero(tag)), batch> sums;
      sums.fill(hn::Zero(tag));
      const float* weight = weights + map;
      for (const int run : windows.runs) {
        for (Index at = run; at < run + windows.run_length; ++at, weight += maps) {
          const auto factors = hn::LoadU(tag, weight);
#pragma GCC unroll 8
          for (int i = 0; i < batch; ++i)
            sums[i] = hn::MulAdd(hn::Set(tag, from[i][at]), factors, sums[i]);
        }
      }
#pragma GCC unroll 8
      for (int i = 0; i < batch; ++i)
        hn::StoreU(sums[i], tag, output + Index{std::min(first + i, count - 1)} * maps + map);
    }
  }
}

void convolve(const float* input, const Windows& windows, const float* weights, int maps,
              float* output) {
  (maps % 8 == 0 ? convolve_by<8> : convolve_by<4>)(input, windows, weights, maps, output);
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {

HWY_EXPORT(convolve);

void convolve(const float* input, const Windows& windows, const float* weights, int maps,
              float* output) {
  HWY_DYNAMIC_DISPATCH(convolve)(input, windows, weights, maps, output);
}

}  // namespace billow
#endif
