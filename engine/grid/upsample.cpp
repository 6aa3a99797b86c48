#include "grid/upsample.hpp"

#include <cmath>
#include <utility>

#include "grid/runs.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "grid/upsample.cpp"
#include <hwy/foreach_target.h>

#include "grid/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace billow::HWY_NAMESPACE {
namespace {

using Taps = Upsampler::Taps;

template <int InY, int InZ>
void blend_rows(const Field& widened, const Taps& in_y, const Taps& in_z, const Span span,
                float* out, const float* addend) {
  const Strides step = widened.grid().strides();
  const float* first = &widened[{span.start.x, in_y.first, in_z.first}];
  std::array<Vec, std::size_t{InY} * InZ> weights;
  for (int i = 0; i < InY * InZ; ++i)
    weights[i] = splat(in_y.weights[i % InY] * in_z.weights[i / InY]);
  for (int x = 0; x < span.length; x += lanes) {
    Vec sum = weights[0] * load(first + x);
    for (int i = 1; i < InY * InZ; ++i)
      sum = hn::MulAdd(weights[i], load(first + x + i % InY * step[1] + i / InY * step[2]), sum);
    store(addend != nullptr ? sum + load(addend + x) : sum, out + x, span.length - x);
  }
}

void read_span(const Field& widened, const Taps& in_y, const Taps& in_z, const Span& span,
               float* out, const float* addend) {
  static constexpr std::array kernels{
      std::array{blend_rows<1, 1>, blend_rows<1, 2>, blend_rows<1, 3>},
      std::array{blend_rows<2, 1>, blend_rows<2, 2>, blend_rows<2, 3>},
      std::array{blend_rows<3, 1>, blend_rows<3, 2>, blend_rows<3, 3>}};
  kernels[in_y.count - 1][in_z.count - 1](widened, in_y, in_z, span, out, addend);
}

/// The fine samples of one vector are made from no more coarse ones than it has lanes.
void widen_row(const Upsampler::TapsAlongX& taps, const float* in, int begin, int end, float* out) {
  for (int x = begin; x < end; x += lanes) {
    const int first = taps.firsts[x];
    const auto lanes_of =
        hn::IndicesFromVec(Floats{}, hn::LoadU(Ints{}, &taps.firsts[x]) - hn::Set(Ints{}, first));
    Vec sum = zero();
    for (int i = 0; i < 3; ++i)
      sum = hn::MulAdd(load(&taps.weights[i][x]),
                       hn::TableLookupLanes(load(in + first + i), lanes_of), sum);
    store(sum, out + x, end - x);
  }
}

}  // namespace
}  // namespace billow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace billow {
namespace {

HWY_EXPORT(read_span);
HWY_EXPORT(widen_row);

/// The weights of fine sample `i` on an axis of `cells` coarse cells. Beyond the ends the edge
/// cell repeats: its value for cells, and its slope for faces, so that divergence stays zero there.
Upsampler::Taps taps_of(int i, int cells, int factor, bool on_faces) {
  const auto cell_at = [&](int fine) { return std::min(std::max(fine, 0) / factor, cells - 1); };
  const int reach = factor / 2;
  Upsampler::Taps taps{.first = cell_at(i - reach), .count = 1, .weights = {}};
  const auto add = [&](int sample, double weight) {
    if (weight == 0) return;
    taps.weights.at(sample - taps.first) += static_cast<float>(weight);
    taps.count = std::max(taps.count, sample - taps.first + 1);
  };
  for (int j = i - reach; j <= i + reach; ++j) {
    const bool box_ends_here = factor % 2 == 0 && std::abs(j - i) == reach;
    const double weight = (box_ends_here ? 0.5 : 1.0) / factor;
    const int cell = cell_at(j);
    const double along = on_faces ? static_cast<double>(j) / factor - cell : 0;
    add(cell, weight * (1 - along));
    add(cell + 1, weight * along);
  }
  return taps;
}

}  // namespace

Upsampler::Upsampler(const Grid& coarse, const Grid& fine, int factor, int stagger)
    : factor_(factor),
      widened_(Grid(fine.dim(), {fine.size().x, coarse.size().y, coarse.size().z}), stagger),
      filled_(widened_.samples().volume() / widened_.samples().hi.x) {
  const ivec3 samples = fine.samples(stagger).hi;
  const auto taps_at = [&](int axis, int i) {
    return axis < fine.dim() ? taps_of(i, coarse.size()[axis], factor, axis == stagger) : Taps{};
  };
  for (int y = 0; y < samples.y; ++y) along_y_.push_back(taps_at(1, y));
  for (int z = 0; z < samples.z; ++z) along_z_.push_back(taps_at(2, z));
  const float scale = stagger == centred ? 1.0F : static_cast<float>(factor);
  for (int x = 0; x < samples.x + widest_vector; ++x) {
    const Taps taps = taps_at(0, std::min(x, samples.x - 1));
    along_x_.firsts.push_back(taps.first);
    for (int i = 0; i < 3; ++i) along_x_.weights[i].push_back(scale * taps.weights[i]);
  }
}

void Upsampler::load(const Field& coarse) {
  const ivec3 size = widened_.samples().size();
  const auto widen = HWY_DYNAMIC_DISPATCH(widen_row);
  constexpr int rows_per_task = 32;
  parallel_for(size.y * size.z, rows_per_task, [&](int row) {
    const ivec3 start(0, row % size.y, row / size.y);
    float* out = &widened_[start];
    // Only the stretch of a row between its zeros costs anything.
    const RunsAbove runs(&coarse[start], coarse.samples().hi.x, 0);
    const int first =
        runs.empty() ? 0
                     : std::max((runs.begin() - 2) * factor_, 0) / row_alignment * row_alignment;
    const int last = runs.empty() ? 0 : std::min((runs.end() + 2) * factor_, size.x);
    const auto [old_first, old_last] = std::exchange(filled_[row], {first, last});
    if (old_first < first || old_last > last) std::fill(out + old_first, out + old_last, 0.0F);
    widen(along_x_, &coarse[start], first, last, out);
  });
}

void Upsampler::read(const Span& span, float* out, const float* addend) const {
  HWY_DYNAMIC_DISPATCH(read_span)(widened_, along_y_[span.start.y], along_z_[span.start.z], span,
                                  out, addend);
}

Span Upsampler::filled_part(const Span& span) const {
  const Taps& in_y = along_y_[span.start.y];
  const Taps& in_z = along_z_[span.start.z];
  int begin = span.end();
  int end = span.start.x;
  for (int z = in_z.first; z < in_z.first + in_z.count; ++z) {
    for (int y = in_y.first; y < in_y.first + in_y.count; ++y) {
      const auto [first, last] = filled_[y + z * widened_.samples().hi.y];
      if (first == last) continue;
      begin = std::min(begin, first);
      end = std::max(end, last);
    }
  }
  return span.clipped(
      {{begin, span.start.y, span.start.z}, {end, span.start.y + 1, span.start.z + 1}});
}

VelocityUpsampler::VelocityUpsampler(const Grid& coarse, const Grid& fine, int factor) {
  for (int axis = 0; axis < fine.dim(); ++axis) {
    components_[axis] = Upsampler(coarse, fine, factor, axis);
  }
}

void VelocityUpsampler::load(const FaceField& coarse) {
  for (int axis = 0; axis < coarse.dim(); ++axis) components_[axis].load(coarse[axis]);
}

void VelocityUpsampler::write(const Region& region, FaceField& fine,
                              const FaceField* addend) const {
  region.for_each([&](const Span& whole) {
    for (int axis = 0; axis < fine.dim(); ++axis) {
      const Span span = whole.clipped(fine[axis].samples());
      if (span.length == 0) continue;
      components_[axis].read(span, &fine[axis][span.start],
                             addend != nullptr ? &(*addend)[axis][span.start] : nullptr);
    }
  });
}

FaceField upsampled(const FaceField& coarse, const Grid& fine, int factor) {
  VelocityUpsampler upsampler(coarse.grid(), fine, factor);
  upsampler.load(coarse);
  FaceField result(fine);
  upsampler.write(Region(fine.all_samples()), result);
  return result;
}

}  // namespace billow
#endif
