#include "solver/mapped/flow_map.hpp"

#include <glm/vec2.hpp>

#include "grid/cubic.hpp"
#include "solver/advection.hpp"

namespace billow {

FlowMap::FlowMap(const Grid& grid, ScratchPool pool) : pool_(std::move(pool)) {
  for (int i = 0; i <= grid.dim(); ++i) fields_.emplace_back(grid);
}

void FlowMap::advance(const FaceField& velocity, float duration) {
  const int dim = grid().dim();
  // The midpoint rule takes the velocity halfway back along the path.
  Scratch<FaceField> halfway(pool_, grid(), region_);
  advect(velocity, velocity, region_,
         {.scheme = Advection::semi_lagrangian, .duration = duration / 2}, halfway, halfway);

  std::vector<Scratch<Field>> next;
  next.reserve(fields_.size());
  while (next.size() < fields_.size()) next.emplace_back(pool_, grid(), region_);

  const auto trace = [&](const Span& span) {
    std::array<TileValues, 3> ways;
    std::array<TileValues, 3> starts;
    for (int a = 0; a < dim; ++a) {
      const float* lower = &halfway[a][span.start];
      const float* upper = &halfway[a][span.start + unit(a)];
      const int along = a == 0 ? 1 : 0;
      for (int x = 0; x < span.length; ++x) {
        ways[a][x] = -duration / 2 * (lower[x] + upper[x]);
        starts[a][x] = static_cast<float>(span.start[a] + along * x) + ways[a][x];
      }
    }
    if (age_ == 0) {
      for (int a = 0; a < dim; ++a) std::copy_n(ways[a].data(), span.length, &next[a][span.start]);
      std::fill_n(&next[dim][span.start], span.length, 0.0F);
      return;
    }
    const CubicSamples samples(grid(), span.length, starts);
    TileValues before;
    for (int i = 0; i <= dim; ++i) {
      samples.read(fields_[i], before);
      float* out = &next[i][span.start];
      if (i < dim) {
        for (int x = 0; x < span.length; ++x) out[x] = before[x] + ways[i][x];
      } else {
        constexpr float trace_of_birth = 0.01F;
        for (int x = 0; x < span.length; ++x)
          out[x] = before[x] < trace_of_birth ? 0 : std::min(before[x], 1.0F);
      }
    }
  };
  region_.for_each([&](const Span& whole) {
    constexpr int longest = tile_volume(3);
    for (Span rest = whole.clipped(grid().cells()); rest.length > 0;
         rest = {rest.start + longest * unit(0), rest.length - longest})
      trace({rest.start, std::min(rest.length, longest)});
  });
  for (std::size_t i = 0; i < fields_.size(); ++i) std::swap<Field>(fields_[i], next[i]);
  ++age_;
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
  const int dim = grid().dim();
  const Box inner{ivec3(0), grid().size() - grid().each_axis(1)};
  const auto sums = cells.fold<glm::dvec2>([&](const Span& whole) {
    const Span span = whole.clipped(inner);
    if (span.length == 0 || (span.start.y + span.start.z) % 2 != 0) return glm::dvec2(0);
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
    glm::vec2 sum(0);
    const float* smoke = &density[span.start];
    for (int x = 0; x < span.length; ++x) {
      const float stretch = std::min(squares[x] / static_cast<float>(dim) - 1, most_in_a_cell);
      sum += std::abs(smoke[x]) * glm::vec2(stretch, 1);
    }
    return glm::dvec2(sum);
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
