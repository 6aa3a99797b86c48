#include "grid/region.hpp"

#include <algorithm>
#include <utility>

#include "grid/runs.hpp"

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

using Spans = std::span<const Span>;

/// Cuts two regions into slabs, at multiples of `planes` along z, and returns all that `combine`
/// makes of each pair of them. The slabs are done in parallel.
Region by_slabs(const Region& a, const Region& b, int planes,
                FunctionRef<Region(Spans, Spans)> combine) {
  constexpr int spans_worth_a_task = 256;
  const Chunks chunks(static_cast<int>(a.spans().size()), spans_worth_a_task);
  if (chunks.size() <= 1) return combine(a.spans(), b.spans());
  const auto border = [&](Spans spans, int slab) {
    if (slab == 0 || slab == chunks.size()) return slab == 0 ? spans.begin() : spans.end();
    const int z = a.spans()[chunks.begin(slab)].start.z / planes * planes;
    return std::ranges::partition_point(spans, [z](const Span& span) { return span.start.z < z; });
  };
  std::vector<Region> slabs(chunks.size());
  run_tasks(chunks.size(), [&](int slab) {
    slabs[slab] = combine({border(a.spans(), slab), border(a.spans(), slab + 1)},
                          {border(b.spans(), slab), border(b.spans(), slab + 1)});
  });
  return Region(slabs);
}

}  // namespace

Region::Region(std::span<const Region> parts) {
  std::size_t spans = 0;
  for (const Region& part : parts) spans += part.spans_.size();
  spans_.reserve(spans);
  for (const Region& part : parts) {
    spans_.insert(spans_.end(), part.spans_.begin(), part.spans_.end());
    cells_ += part.cells_;
  }
}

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
  RunsAbove(values, row.length, threshold).for_each([&](int begin, int end) {
    add({row.start + begin * unit(0), end - begin});
  });
}

Region without(const Region& region, const Region& other) {
  return by_slabs(region, other, 1, [](Spans spans, Spans cuts) {
    auto first_cut = cuts.begin();
    Region rest;
    for (Span span : spans) {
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
  });
}

Region united(const Region& a, const Region& b) {
  return by_slabs(a, b, 1, [](Spans first, Spans second) {
    std::vector<Span> spans(first.size() + second.size());
    std::ranges::merge(first, second, spans.begin(), {}, place_in_memory, place_in_memory);
    return joined(spans);
  });
}

Region coarsened(const Region& region, int factor) {
  return by_slabs(region, {}, factor, [factor](Spans fine, Spans /*none*/) {
    std::vector<Span> spans;
    for (const Span& span : fine) {
      const ivec3 start = span.start / factor;
      const Span coarse{start, (span.end() - 1) / factor + 1 - start.x};
      if (spans.empty() || spans.back() != coarse) spans.push_back(coarse);
    }
    std::ranges::sort(spans, {}, place_in_memory);
    return joined(spans);
  });
}

}  // namespace billow
