#include "grid/storage.hpp"

#include <cstdint>
#include <new>

#include "core/platform.hpp"
#include "core/random.hpp"

namespace billow {
namespace {

constexpr std::size_t cache_line = 64;
constexpr std::size_t page_size = 4096;
constexpr std::size_t huge_page = 512 * page_size;

std::size_t rounded_up(std::size_t value, std::size_t multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

std::size_t room_for(std::size_t bytes) {
  return bytes >= huge_page / 2 ? rounded_up(bytes + page_size, huge_page) : bytes;
}

/// A huge page holds whole planes of a grid, so only small ones leave its empty rows out of memory.
bool is_sparse(std::size_t bytes) { return bytes > 8 * huge_page; }

}  // namespace

double Storage::footprint(std::size_t bytes, double share) {
  return static_cast<double>(room_for(bytes)) * (is_sparse(bytes) ? share : 1);
}

Storage::Storage(std::size_t bytes) {
  const std::size_t room = room_for(bytes);
  const bool large = room > bytes;
  const std::size_t alignment = large ? huge_page : cache_line;
  block_.reset(std::calloc(room + alignment, 1));
  if (!block_) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(block_.get());
  std::byte* start =
      static_cast<std::byte*>(block_.get()) + (rounded_up(address, alignment) - address);
  data_ = start;
  if (!large) return;

  // Each plane of a 3D stencil or patch is on another small page, too many for the TLB.
  choose_pages(start, room, is_sparse(bytes) ? Pages::small : Pages::huge);
  // A kernel that walks ten aligned fields in step would hit one cache set ten times over, so each
  // starts on a line of its own.
  data_ = start + scramble(address / page_size) % (page_size / cache_line) * cache_line;
}

}  // namespace billow
