#pragma once

#include <span>

#include "grid/region.hpp"
#include "methods/patches/patch_match.hpp"

namespace billow {

/// A velocity has a field for each axis on the faces. A potential or a vorticity has one for each
/// pair of axes on the edges.
enum class SampleSite : std::uint8_t { faces, edges };

/// Reads the source's velocity, potential or vorticity as a match puts it into the result: moved
/// and, if need be, turned and interpolated. Beyond the source its nearest value repeats.
class MatchReader {
 public:
  MatchReader(const PatchMatch& match, const Box& patch, std::span<const Field> source,
              SampleSite site);

  /// Returns the values of one component on `span`, which lie in the source or else in `buffer`.
  const float* read(int component, const Span& span, float* buffer) const;

 private:
  /// Where a component's sample lies in its cell.
  vec3 place_of(int component) const;
  /// The share of the source's component `from` in the result's component `to`.
  float share(int to, int from) const;

  const PatchMatch& match_;
  Box patch_;
  std::span<const Field> source_;
  bool is_on_edges_;
};

}  // namespace billow
