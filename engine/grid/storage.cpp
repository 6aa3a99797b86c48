#include "grid/storage.hpp"

#include <cstdint>
#include <cstring>
#include <new>
#include <utility>

#include "core/assertion.hpp"
#include "core/random.hpp"

namespace billow {
namespace {

constexpr std::size_t cache_line = 64;

thread_local MemoryLedger* open_ledger = nullptr;

std::size_t rounded_up(std::size_t value, std::size_t multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

}  // namespace

Storage::Storage(std::size_t bytes) : bytes_(bytes) {
  const bool is_large = bytes >= Pages::huge_page / 2;
  const std::size_t room =
      is_large ? rounded_up(bytes + Pages::small_page, Pages::huge_page) : bytes + cache_line;
  // Each plane of a 3D stencil or patch is on another small page, too many for the TLB. But a huge
  // page holds whole planes, so only small ones leave the empty rows of a grid out of memory.
  const bool may_be_sparse = bytes > 8 * Pages::huge_page;

  if (MemoryLedger* ledger = open_ledger) {
    const auto size = static_cast<double>(room);
    ledger->total_.mapped += size;
    ledger->total_.resident +=
        size * (may_be_sparse && size > ledger->sparse_above_ ? ledger->sparse_share_ : 1);
  } else if (is_large) {
    pages_ = Pages(room);
    pages_.commit(may_be_sparse ? Pages::Size::small : Pages::Size::huge);
    // A kernel that walks ten aligned fields in step would hit one cache set ten times over, so
    // each starts on a line of its own.
    const auto page = reinterpret_cast<std::uintptr_t>(pages_.start()) / Pages::small_page;
    data_ = pages_.start() + scramble(page) % (Pages::small_page / cache_line) * cache_line;
  } else {
    small_block_.reset(std::calloc(room, 1));
    if (!small_block_) throw std::bad_alloc();
    const auto address = reinterpret_cast<std::uintptr_t>(small_block_.get());
    data_ =
        static_cast<std::byte*>(small_block_.get()) + (rounded_up(address, cache_line) - address);
  }
}

void Storage::release() {
  if (pages_.start() != nullptr) pages_.release();
  if (small_block_) std::memset(data_, 0, bytes_);
}

MemoryLedger::MemoryLedger() {
  assert_that(!is_open(), "a thread has one ledger at a time");
  open_ledger = this;
}

MemoryLedger::~MemoryLedger() { open_ledger = nullptr; }

bool MemoryLedger::is_open() { return open_ledger != nullptr; }

void MemoryLedger::expect(double bytes) {
  if (is_open()) open_ledger->total_ = open_ledger->total_ + MemoryNeed{bytes, bytes};
}

void MemoryLedger::expect_in_smoke(double bytes) {
  if (is_open()) expect(bytes * open_ledger->share_of_smoke_);
}

void MemoryLedger::count_apart(FunctionRef<void()> stage) {
  const MemoryNeed before = std::exchange(open_ledger->total_, {});
  stage();
  open_ledger->largest_stage_ =
      larger_of(open_ledger->largest_stage_, std::exchange(open_ledger->total_, before));
}

void MemoryLedger::set_sparse_above(double bytes, double share) {
  sparse_above_ = bytes;
  sparse_share_ = share;
}

}  // namespace billow
