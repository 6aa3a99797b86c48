#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "core/archive.hpp"
#include "solver/smoke.hpp"

namespace billow {

/// Named groups of whatever a method needs to keep, in any type that an `Archive` takes.
class Attachments {
 public:
  template <class... Items>
  void put(std::string_view name, const Items&... items) {
    // One function of each type both saves and loads, but saving changes nothing.
    MemoryArchive(entries_.emplace_back(Entry{std::string(name)}).bytes)(
        const_cast<Items&>(items)...);
  }

  /// Returns false, and leaves `items` as they are, if nothing has that name.
  template <class... Items>
  bool get(std::string_view name, Items&... items) const {
    const auto entry = std::ranges::find(entries_, name, &Entry::name);
    if (entry != entries_.end()) MemoryArchive(std::string_view(entry->bytes))(items...);
    return entry != entries_.end();
  }

  std::size_t bytes() const {
    std::size_t total = 0;
    for (const Entry& entry : entries_) total += entry.bytes.size();
    return total;
  }
  void archive(Archive& archive) { archive(entries_); }

 private:
  struct Entry {
    std::string name;
    std::string bytes;

    void archive(Archive& archive) { archive(name, bytes); }
  };

  std::vector<Entry> entries_;
};

/// All that a method's frame shows, and all that its next frame depends on. The default is the
/// state before frame 1.
struct MethodState {
  SmokeState smoke;
  PackedField velocity;  ///< This is the detail, unless `has_whole_velocity` is set.
  bool has_whole_velocity = false;
  Attachments attachments;

  std::size_t bytes() const { return smoke.bytes() + velocity.bytes() + attachments.bytes(); }
  /// Moves the smoke and the velocity, but no attachment.
  void shift(ivec3 offset, int result_ratio) {
    smoke.shift(offset, result_ratio);
    velocity.shift(offset);
  }
  void archive(Archive& archive) { archive(smoke, velocity, has_whole_velocity, attachments); }
};

}  // namespace billow
