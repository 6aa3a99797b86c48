#include "grid/region.hpp"

#include <algorithm>
#include <utility>

namespace billow {
namespace {

int row_key(const Span& span) { return span.start.z * (Grid::longest_side + 1) + span.start.y; }

constexpr auto place_in_memory = [](const Span& span) {
  return std::int64_t{row_key(span)} * 2 * Grid::longest_side + span.start.x;
};

/// Joins spans that touch or overlap. They are in memory order.
Region joined(const std::vector<Span>& spans) {
  Region merged;
  for (auto next = spans.begin(); next != spans.end();) {
    Span run = *next;
    for (; next != spans.end() && row_key(*next) == row_key(run) && next->start.x <= run.end();
         ++next)
      run.length = std::max(run.length, next->end() - run.start.x);
    merged.add(run);
  }
  return merged;
}

}  // namespace

Region Region::sorted() const {
  Region same = *this;
  if (!std::ranges::is_sorted(spans_, {}, place_in_memory))
    std::ranges::sort(same.spans_, {}, place_in_memory);
  return same;
}

Box Region::bounds() const {
  Box box = spans_.empty() ? Box{} : box_at(spans_.front().start);
  for (const Span& span : spans_)
    box = {glm::min(box.lo, span.start), glm::max(box.hi, span.start + ivec3(span.length, 1, 1))};
  return box;
}

void Region::add_runs_above(const Span& row, const float* values, float threshold) {
  for (int x = 0; x < row.length; ++x) {
    const int begin = x;
    while (x < row.length && std::abs(values[x]) > threshold) ++x;
    if (x > begin) add({row.start + begin * unit(0), x - begin});
  }
}

Region without(const Region& region, const Region& other) {
  const std::span<const Span> cuts = other.spans();
  auto first_cut = cuts.begin();
  Region rest;
  for (Span span : region.spans()) {
    while (first_cut != cuts.end() && row_key(*first_cut) < row_key(span)) ++first_cut;
    const int end = span.end();
    for (auto cut = first_cut;
         cut != cuts.end() && row_key(*cut) == row_key(span) && cut->start.x < end; ++cut) {
      if (cut->start.x > span.start.x) rest.add({span.start, cut->start.x - span.start.x});
      span.start.x = std::max(span.start.x, cut->end());
    }
    if (span.start.x < end) rest.add({span.start, end - span.start.x});
  }
  return rest;
}

Region united(const Region& a, const Region& b) {
  std::vector<Span> spans(a.spans().size() + b.spans().size());
  std::ranges::merge(a.spans(), b.spans(), spans.begin(), {}, place_in_memory, place_in_memory);
  return joined(spans);
}

Region coarsened(const Region& region, int factor) {
  std::vector<Span> spans;
  for (const Span& span : region.spans()) {
    const ivec3 start = span.start / factor;
    const Span coarse{start, (span.end() - 1) / factor + 1 - start.x};
    if (spans.empty() || spans.back().start != start || spans.back().length != coarse.length)
      spans.push_back(coarse);
  }
  std::ranges::sort(spans, {}, place_in_memory);
  return joined(spans);
}

}  // namespace billow
