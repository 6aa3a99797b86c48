#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

namespace billow {

/// Zeroed, cache-line-aligned memory. Pages that nothing writes to take no room.
class Storage {
 public:
  Storage() = default;
  explicit Storage(std::size_t bytes);

  /// The memory that a block of `bytes` takes once all of it is written to.
  static std::size_t footprint(std::size_t bytes);

  void* data() const { return data_; }

 private:
  struct Free {
    void operator()(void* block) const { std::free(block); }
  };
  std::unique_ptr<void, Free> block_;
  void* data_ = nullptr;
};

}  // namespace billow
