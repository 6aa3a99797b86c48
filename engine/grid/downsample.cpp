#include "grid/downsample.hpp"

#include <numeric>

#include "core/parallel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "grid/downsample.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

/// `Factor` is that of `block` if the compiler is to know it, and 0 otherwise.
template <int Factor>
void means_of_span(const Field& fine, int any_factor, ivec3 block, float weight, const Span span,
                   float* out) {
  const int factor = Factor > 0 ? Factor : any_factor;
  const Strides step = fine.grid().strides();
  const float* first = &fine[span.start * factor];
  RowBuffer<float> sums;
  for (int x = 0, width = (span.length - 1) * factor + block.x; x < width; x += lanes) {
    Vec sum = zero();
    for (int z = 0; z < block.z; ++z) {
      for (int y = 0; y < block.y; ++y) sum += load(first + x + y * step[1] + z * step[2]);
    }
    store(sum, &sums[x], lanes);
  }
  const float* in = sums.data();
  if (block.x == 1) {
    for (Index x = 0; x < span.length; ++x) out[x] = weight * in[x * factor];
    return;
  }
  for (Index x = 0; x < span.length; ++x)
    out[x] = weight * std::accumulate(in + x * factor + 1, in + (x + 1) * factor, in[x * factor]);
}

void scaled_means(const Field& fine, int factor, float scale, const Region& region, Field& coarse) {
  ivec3 block = fine.grid().each_axis(factor, 1);
  if (fine.stagger() != centred) block[fine.stagger()] = 1;
  const float weight = scale / static_cast<float>(block.x * block.y * block.z);
  const auto means =
      factor == 2 ? means_of_span<2> : (factor == 4 ? means_of_span<4> : means_of_span<0>);
  const std::span<const Span> spans = region.spans();
  constexpr int fine_rows_per_task = 64;
  parallel_for(static_cast<int>(spans.size()), fine_rows_per_task / (block.y * block.z),
               [&](int row) {
                 const Span span = spans[row].clipped(coarse.samples());
                 if (span.length > 0) means(fine, factor, block, weight, span, &coarse[span.start]);
               });
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {
namespace {

HWY_EXPORT(scaled_means);

}  // namespace

void downsample(const Field& fine, int factor, Field& coarse) {
  downsample(fine, factor, Region(coarse.samples()), coarse);
}

void downsample(const FaceField& fine, int factor, FaceField& coarse) {
  downsample(fine, factor, Region(coarse.grid().all_samples()), coarse);
}

void downsample(const Field& fine, int factor, const Region& region, Field& coarse) {
  HWY_DYNAMIC_DISPATCH(scaled_means)(fine, factor, 1, region, coarse);
}

void downsample(const FaceField& fine, int factor, const Region& region, FaceField& coarse) {
  for (const Field& faces : fine) {
    HWY_DYNAMIC_DISPATCH(scaled_means)(faces, factor, 1 / static_cast<float>(factor), region,
                                       coarse[faces.stagger()]);
  }
}

}  // namespace billow
#endif
