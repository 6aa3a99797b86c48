#include "solver/mapped/flow_map.hpp"

#include <functional>
#include <glm/vec2.hpp>

#include "grid/calculus.hpp"
#include "grid/extent.hpp"

namespace billow {

FlowMap::FlowMap(const Grid& grid, ScratchPool pool) : pool_(std::move(pool)) {
  for (int i = 0; i <= grid.dim(); ++i) fields_.emplace_back(grid);
}

void FlowMap::advance(const Trace& trace) {
  const int dim = grid().dim();
  if (age_++ == 0) {
    // The map is all zeros, so it becomes the trace itself.
    region_.for_each([&](const Span& span) {
      for (int axis = 0; axis < dim; ++axis) {
        const float* way = &trace.way(axis)[span.start];
        std::transform(way, way + span.length, &fields_[axis][span.start], std::negate{});
      }
    });
    return;
  }
  trace.extend_map(region_, fields_);
  region_.for_each([&](const Span& span) {
    constexpr float trace_of_birth = 0.01F;
    for (float& share : std::span(&fields_.back()[span.start], span.length))
      share = share < trace_of_birth ? 0 : share;
  });
}

void FlowMap::mark_births(const Span& span, const float* shares) {
  float* births = &fields_.back()[span.start];
  for (int x = 0; x < span.length; ++x) births[x] = std::max(births[x], shares[x]);
}

void FlowMap::reset() {
  for (Field& field : fields_) clear(field, region_);
  region_.clear();
  age_ = 0;
}

double FlowMap::distortion(const Field& density, const Region& cells) const {
  // A few torn places are left to the lookup's filter, and should not decide the mean.
  constexpr float most_in_a_cell = 4;
  constexpr int sampled_rows = 5;  // One of this many rows tells the mean well enough.
  const int dim = grid().dim();
  const Box inner{ivec3(0), grid().size() - grid().each_axis(1)};
  const auto sums = cells.fold<glm::dvec2>([&](const Span& whole) {
    if ((whole.start.y + 2 * whole.start.z) % sampled_rows != 0) return glm::dvec2(0);
    const Span span = filled_part(density, whole.clipped(inner), 0);
    RowBuffer<float> squares;
    std::fill_n(squares.data(), span.length, 0.0F);
    for (int a = 0; a < dim; ++a) {
      for (int b = 0; b < dim; ++b) {
        const float* here = &fields_[a][span.start];
        const float* ahead = &fields_[a][span.start + unit(b)];
        const float identity = a == b ? 1 : 0;
        for (int x = 0; x < span.length; ++x)
          squares[x] += (identity + ahead[x] - here[x]) * (identity + ahead[x] - here[x]);
      }
    }
    const float* smoke = &density[span.start];
    for (int x = 0; x < span.length; ++x)
      squares[x] = smoke[x] * std::min(squares[x] / static_cast<float>(dim) - 1, most_in_a_cell);
    return glm::dvec2(row_sum(squares.data(), span.length), row_sum(smoke, span.length));
  });
  return sums.y > 0 ? sums.x / sums.y : 0;
}

void FlowMap::restore(const PackedField& saved, int age) {
  reset();
  age_ = age;
  // A domain that follows its smoke may have left a part of the map behind.
  for (const Span& span : saved.region().spans()) {
    if (const Span part = span.clipped(grid().all_samples()); part.length > 0) region_.add(part);
  }
  saved.unpack(fields_);
}

}  // namespace billow
