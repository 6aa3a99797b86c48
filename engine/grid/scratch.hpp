#pragma once

#include <memory>
#include <type_traits>

#include "grid/region.hpp"

namespace billow {

/// The temporary fields of a solver or a method, which its stages take in turn as `Scratch`. Copies
/// share their fields, and only one thread at a time may use them.
class ScratchPool {
 public:
  ScratchPool();

  /// Makes sure that it has `count` fields on `grid`. Each stage calls this when it is constructed,
  /// with the most that are ever taken at once while it runs, so that a `MemoryLedger` sees them.
  void reserve(const Grid& grid, int count) const;
  /// Gives the memory of the fields that are not taken back to the system, until they are.
  void release_memory() const;

 private:
  template <class Fields>
  friend class Scratch;
  struct State;
  struct Use;
  using SharedRegion = std::shared_ptr<const Use>;

  /// Returns a copy of `region`, or the one that it has made before.
  SharedRegion shared(const Grid& grid, const Region& region) const;
  Field take(const Grid& grid, const SharedRegion& region, int stagger) const;
  void give_back(Field field, const SharedRegion& region) const;

  std::shared_ptr<State> state_;
};

/// A `Field`, a `FaceField` or a `Potential` that goes back to its pool when its scope ends.
///
/// It is zero outside the region that it was taken for, ghosts included, and must still be so at
/// the end. Inside, it holds what an earlier stage has left. The tests check the first, and put
/// nonsense there for the second.
template <class Fields>
class Scratch : public Fields {
 public:
  /// `stagger` is only for a single field.
  Scratch(const ScratchPool& pool, const Grid& grid, const Region& region, int stagger = centred)
      : pool_(pool), region_(pool.shared(grid, region)) {
    const auto take = [&](int its_stagger) { return pool_.take(grid, region_, its_stagger); };
    if constexpr (std::is_same_v<Fields, Field>) {
      Fields::operator=(take(stagger));
    } else {
      Fields::operator=(Fields(grid, take));
    }
  }
  Scratch(Scratch&&) noexcept = default;
  ~Scratch() {
    if (!region_) return;  // It has been moved from.
    if constexpr (std::is_same_v<Fields, Field>) {
      pool_.give_back(std::move(static_cast<Field&>(*this)), region_);
    } else {
      for (Field& component : *this) pool_.give_back(std::move(component), region_);
    }
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

 private:
  ScratchPool pool_;
  ScratchPool::SharedRegion region_;
};

}  // namespace billow
