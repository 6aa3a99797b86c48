#include "core/animation.hpp"

#include <cmath>
#include <utility>

namespace billow {
namespace {

std::ptrdiff_t offset_in(const void* owner, const void* member) {
  return static_cast<const char*>(member) - static_cast<const char*>(owner);
}

}  // namespace

glm::vec3 Animation::load(Type type, const void* member) {
  if (type == Type::vector) return *static_cast<const glm::vec3*>(member);
  if (type == Type::number) return {*static_cast<const float*>(member), 0, 0};
  return {*static_cast<const int*>(member), 0, 0};
}

void Animation::store(glm::vec3 value, Type type, void* member) {
  if (type == Type::vector) *static_cast<glm::vec3*>(member) = value;
  if (type == Type::number) *static_cast<float*>(member) = value.x;
  if (type == Type::whole_number)
    *static_cast<int*>(member) = static_cast<int>(std::lround(value.x));
}

const Keyframes* Animation::find(const void* owner, const void* member) const {
  const auto track = tracks_.find(offset_in(owner, member));
  return track != tracks_.end() ? &track->second.keyframes : nullptr;
}

void Animation::set(const void* owner, const void* member, Type type,
                    std::optional<Keyframes> keyframes) {
  const std::ptrdiff_t offset = offset_in(owner, member);
  tracks_.erase(offset);
  if (keyframes) tracks_.emplace(offset, Track{type, *std::move(keyframes)});
}

void Animation::write(void* owner, double frame) const {
  for (const auto& [offset, track] : tracks_)
    store(track.keyframes.at(frame), track.type, static_cast<char*>(owner) + offset);
}

}  // namespace billow
