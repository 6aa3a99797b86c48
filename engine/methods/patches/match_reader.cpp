#include "methods/patches/match_reader.hpp"

#include "grid/calculus.hpp"
#include "grid/interpolation.hpp"

namespace billow {

MatchReader::MatchReader(const PatchMatch& match, const Box& patch, std::span<const Field> source,
                         SampleSite site)
    : match_(match), patch_(patch), source_(source), is_on_edges_(site == SampleSite::edges) {}

vec3 MatchReader::place_of(int component) const {
  const ivec3 lower = is_on_edges_ ? unit(axis_pairs[component].a) + unit(axis_pairs[component].b)
                                   : unit(component);
  return 0.5F - vec3(lower) / 2.0F;
}

float MatchReader::share(int to, int from) const {
  const glm::mat3& turn = match_.turn;
  if (!is_on_edges_) return turn[from][to];
  const auto [a, b] = axis_pairs[to];
  const auto [c, d] = axis_pairs[from];
  return turn[c][a] * turn[d][b] - turn[d][a] * turn[c][b];
}

const float* MatchReader::read(int component, const Span& span, float* buffer) const {
  if (!match_.is_resampled) {
    const Field& field = source_[component];
    const Box samples = field.samples();
    const ivec3 first = span.start + match_.offset;
    if (first.x >= 0 && first.x + span.length <= samples.hi.x)
      return &field[samples.nearest(first)];
    for (int x = 0; x < span.length; ++x) buffer[x] = field[samples.nearest(first + x * unit(0))];
    return buffer;
  }

  const vec3 start = match_.source_of(vec3(span.start) + place_of(component), patch_);
  const vec3 step = vec3(1, 0, 0) * match_.turn;
  std::fill_n(buffer, span.length, 0.0F);
  for (int from = 0; from < std::ssize(source_); ++from) {
    const float weight = share(component, from);
    if (weight == 0) continue;
    const Field& field = source_[from];
    const ivec3 size = field.samples().hi;
    const vec3 first = start - place_of(from);
    for (int x = 0; x < span.length; ++x) {
      buffer[x] += weight * interpolate(field.data(), field.grid().strides(), size,
                                        first + static_cast<float>(x) * step);
    }
  }
  return buffer;
}

}  // namespace billow
