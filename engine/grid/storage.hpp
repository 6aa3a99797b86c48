#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

#include "core/function_ref.hpp"
#include "core/memory.hpp"
#include "core/platform.hpp"

namespace billow {

/// Zeroed, cache-line-aligned memory. The pages of a large block take no room until they are
/// written to.
class Storage {
 public:
  Storage() = default;
  explicit Storage(std::size_t bytes);

  /// It is null if the block was made while a `MemoryLedger` was open.
  void* data() const { return data_; }
  /// Makes it all zeros, and gives its memory back to the system if it is large.
  void release();

 private:
  struct Free {
    void operator()(void* block) const { std::free(block); }
  };
  std::unique_ptr<void, Free> small_block_;
  Pages pages_;
  std::size_t bytes_ = 0;
  void* data_ = nullptr;
};

/// While it lives, the `Storage` that its thread makes is only counted. So the memory that a solver
/// or a method needs is found by constructing one, which must then not be used.
class MemoryLedger {
 public:
  MemoryLedger();
  ~MemoryLedger();
  MemoryLedger(const MemoryLedger&) = delete;
  MemoryLedger& operator=(const MemoryLedger&) = delete;

  /// A constructor that does more to its fields than to fill them has to ask this first.
  static bool is_open();
  /// A constructor calls this for memory that only its data will decide, such as a list of patches.
  static void expect(double bytes);
  /// The same for memory that would take `bytes` if smoke filled its whole grid.
  static void expect_in_smoke(double bytes);

  /// Counts what `stage` makes as never being in memory together with that of another such stage.
  static void count_apart(FunctionRef<void()> stage);

  /// From now on, only `share` of each block of more than `bytes` is going to be written to.
  void set_sparse_above(double bytes, double share);
  void set_share_of_smoke(double share) { share_of_smoke_ = share; }
  MemoryNeed total() const { return total_ + largest_stage_; }

 private:
  friend class Storage;

  MemoryNeed total_;
  MemoryNeed largest_stage_;
  double sparse_above_ = 0;
  double sparse_share_ = 1;
  double share_of_smoke_ = 1;
};

}  // namespace billow
