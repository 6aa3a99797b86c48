#include "methods/transfer/seams/seam_region.hpp"

#include <bit>
#include <cstring>

namespace billow {
namespace {

static_assert(std::endian::native == std::endian::little, "flags are read eight to a word");
constexpr std::uint64_t low_bits = 0x0101010101010101U;

std::uint64_t eight_bytes(const std::uint8_t* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

/// Gathers the low bit of each byte of `word` into one byte.
std::uint8_t to_bits(std::uint64_t word) {
  return static_cast<std::uint8_t>(word * 0x0102040810204080U >> 56U);
}

}  // namespace

SeamRegion::SeamRegion(const Grid& grid) : flags_(grid) {
  flags_.fill(solid);  // For the ghosts, which keep the faces on the sides fixed.
  if (!MemoryLedger::is_open()) clear(flags_, Region(grid.cells()));
}

void SeamRegion::update(const TileMap& patches, int width, const ObstacleMask& obstacles,
                        const OpenSides& open, const Region& region) {
  const Box cells = flags_.samples();
  clear(flags_, marked_);
  clear(flags_, blocked_);
  marked_.clear();
  for (const Span& whole : region.spans()) {
    if (const Span span = whole.clipped(cells); span.length > 0) marked_.add(span);
  }

  marked_.for_each([&](const Span& span) { mark_borders(patches, width, open, span); });
  for (const Solid& obstacle : obstacles.solids()) {
    for_cells_near(obstacle, static_cast<float>(width), marked_, [&](ivec3 cell, float distance) {
      if (distance < 0) {
        flags_[cell] = solid;
      } else if (flags_[cell] == 0 && patches.is_on(cell / patches.tile_size())) {
        flags_[cell] = seam;
      }
    });
  }

  for_each_cell(obstacles.nearby_cells(), [&](ivec3 cell) {
    if (patches.is_on(cell / patches.tile_size())) flags_[cell] = seam;
  });
  blocked_ = obstacles.solid_cells();
  blocked_.for_each(
      [&](const Span& span) { std::fill_n(&flags_[span.start], span.length, solid); });

  blocks_.clear();
  int row = -1;
  int packed_to = 0;
  for (const Span& span : marked_.spans()) {
    const int this_row = flags_.grid().row_of(span.start);
    if (std::exchange(row, this_row) != this_row) packed_to = 0;
    pack(span, packed_to);
  }
}

void SeamRegion::mark_borders(const TileMap& patches, int width, const OpenSides& open,
                              const Span& span) {
  const Grid& grid = flags_.grid();
  const int size = patches.tile_size();
  const int before = width / 2;  // The band's cells on each side of a border.
  const int after = width - before;
  const auto mark = [&](int begin, int end) {
    const Span part = span.clipped({{begin, 0, 0}, {end, grid.size().y, grid.size().z}});
    std::fill_n(&flags_[part.start], part.length, seam);
  };

  const Box reach{span.start - grid.each_axis(after),
                  span.start + ivec3(span.length, 1, 1) + grid.each_axis(before)};
  const Box near = patches.tiles_over(reach);
  bool along_border = near.size().y > 1 || near.size().z > 1;
  for (int axis = 1; axis < grid.dim(); ++axis) {
    along_border |= !open[axis][0] && span.start[axis] < width;
    along_border |= !open[axis][1] && span.start[axis] >= grid.size()[axis] - width;
  }
  for_each_cell(near, [&](ivec3 tile) {
    if (!patches.is_on(tile)) return;
    const int begin = tile.x * size;
    const int end = std::min(begin + size, grid.size().x);
    if (along_border) mark(begin, end);
    if (begin > 0) mark(begin - before, begin + after);
    if (begin == 0 && !open[0][0]) mark(0, std::min(width, end));
    if (end < grid.size().x) mark(end - before, end + after);
    if (end == grid.size().x && !open[0][1]) mark(std::max(end - width, begin), end);
  });
}

void SeamRegion::pack(const Span& span, int& packed_to) {
  const Grid& grid = flags_.grid();
  const Index row = grid.index({0, span.start.y, span.start.z});
  for (int x = std::max(span.start.x, packed_to); x < span.end();) {
    const std::uint8_t* here = flags_.data() + row + x;
    std::array<std::uint64_t, 3> free{};
    for (int axis = 0; axis < grid.dim(); ++axis) {
      const std::uint64_t either = eight_bytes(here) | eight_bytes(here - grid.strides()[axis]);
      free[axis] = either & ~(either >> 1U) & low_bits;  // A seam on one side and no solid.
    }
    const int skipped = std::countr_zero(free[0] | free[1] | free[2]) / 8;
    if (skipped > 0) {
      x += skipped;
      continue;
    }
    blocks_.push_back({static_cast<std::int32_t>(row + x),
                       {to_bits(free[0]), to_bits(free[1]), to_bits(free[2])}});
    packed_to = x += SeamBlock::width;
  }
}

}  // namespace billow
