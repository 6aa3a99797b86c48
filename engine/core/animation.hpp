#pragma once

#include <cstddef>
#include <cstdint>
#include <glm/vec3.hpp>
#include <map>
#include <optional>

#include "core/keyframes.hpp"

namespace billow {

/// The keyframes of some members of one struct, which holds this as its member `animation`. So they
/// go wherever the struct is copied or moved to. A member is known by its offset in the struct.
///
/// Until the struct is taken to a frame, a member with keyframes holds the most extreme of them.
/// So whatever asks if a thing is ever on, or how large it gets, needs no frame.
class Animation {
 public:
  enum class Type : std::uint8_t { number, whole_number, vector };

  /// These two read and write a member of that type as the value of a key.
  static glm::vec3 load(Type type, const void* member);
  static void store(glm::vec3 value, Type type, void* member);

  bool empty() const { return tracks_.empty(); }
  /// Returns null if `member`, which lies in `owner`, has none.
  const Keyframes* find(const void* owner, const void* member) const;
  /// Leaves the value of the member as it is.
  void set(const void* owner, const void* member, Type type, std::optional<Keyframes> keyframes);
  /// Gives the members of `owner` the values that they have at `frame`.
  void write(void* owner, double frame) const;

  bool operator==(const Animation&) const = default;

 private:
  struct Track {
    Type type;
    Keyframes keyframes;

    bool operator==(const Track&) const = default;
  };

  std::map<std::ptrdiff_t, Track> tracks_;
};

template <class Owner>
void go_to_frame(Owner& owner, double frame) {
  owner.animation.write(&owner, frame);
}

template <class Owner>
Owner at_frame(Owner owner, double frame) {
  go_to_frame(owner, frame);
  return owner;
}

}  // namespace billow
