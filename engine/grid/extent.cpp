#include "grid/extent.hpp"

#include "grid/calculus.hpp"
#include "grid/runs.hpp"

namespace billow {

Span filled_part(const Field& field, const Span& row, float threshold) {
  const RunsAbove runs(&field[row.start], row.length, threshold);
  if (runs.empty()) return {row.start, 0};
  return {row.start + runs.begin() * unit(0), runs.end() - runs.begin()};
}

Box bounds_above(const Field& field, float threshold) {
  const auto of_row = [&](const Span& row) {
    const Span part = filled_part(field, row, threshold);
    return part.length > 0 ? Box{part.start, part.start + ivec3(part.length, 1, 1)} : Box{};
  };
  return Region(field.samples()).fold<Box>(of_row, [](const Box& a, const Box& b) {
    return united(a, b);
  });
}

void copy_overlap(const Field& from, ivec3 offset, Field& to) {
  Region(to.samples().clipped(from.samples().shifted(-offset))).for_each([&](const Span& row) {
    std::copy_n(&from[row.start + offset], row.length, &to[row.start]);
  });
}

Field cropped(const Field& field, const Box& box) {
  Field part(Grid(field.grid().dim(), box.size()));
  copy_overlap(field, box.lo, part);
  return part;
}

}  // namespace billow
