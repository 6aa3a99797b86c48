#include "grid/storage.hpp"

#include <cstdint>
#include <new>

namespace billow {

Storage::Storage(std::size_t bytes) {
  constexpr std::size_t line = 64;
  constexpr std::size_t page = 4096;
  const std::size_t slack = bytes < 16 * page ? line : page + line;
  block_.reset(std::calloc(bytes + slack, 1));
  if (!block_) throw std::bad_alloc();

  // Large blocks all start at the same place in a page. A kernel that walks ten fields in step
  // would then hit one cache set ten times over, so each block starts on a line of its own.
  const auto address = reinterpret_cast<std::uintptr_t>(block_.get());
  const std::size_t scatter = (address / page * 0x9E3779B97F4A7C15U >> 58U) * line % slack;
  data_ = static_cast<std::byte*>(block_.get()) + (line - address % line) % line + scatter;
}

}  // namespace billow
