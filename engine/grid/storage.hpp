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

  /// The memory that a block of `bytes` takes once `share` of its rows are written to.
  static double footprint(std::size_t bytes, double share = 1);

  void* data() const { return data_; }

 private:
  struct Free {
    void operator()(void* block) const { std::free(block); }
  };
  std::unique_ptr<void, Free> block_;
  void* data_ = nullptr;
};

}  // namespace billow
