#include "parameters/keyed.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <stdexcept>
#include <utility>
#include <variant>

#include "core/animation.hpp"
#include "core/overloaded.hpp"

namespace billow {
namespace {

/// A value that can take keyframes.
struct Member {
  void* address;
  Animation::Type type;

  vec3 get() const { return Animation::load(type, address); }
  void set(vec3 value) const { Animation::store(value, type, address); }
};

Member member_of(const Parameter& parameter) {
  using Type = Animation::Type;
  return std::visit(
      Overloaded{[](float* value) { return Member{value, Type::number}; },
                 [](int* value) { return Member{value, Type::whole_number}; },
                 [](const Vector& vector) { return Member{vector.value, Type::vector}; },
                 [](const Colour& colour) { return Member{colour.value, Type::vector}; },
                 [&](const auto&) -> Member {
                   throw std::logic_error(parameter.key + " takes no keyframes");
                 }},
      parameter.binding);
}

/// The key that lies farthest from zero, or for a colour from white.
vec3 most_extreme(const Parameter& parameter, const Keyframes& keyframes) {
  const vec3 rest(std::holds_alternative<Colour>(parameter.binding) ? 1 : 0);
  const auto distance = [&](const Keyframes::Key& key) { return glm::distance(key.value, rest); };
  return std::ranges::max(keyframes.keys, {}, distance).value;
}

}  // namespace

const Keyframes* keyframes_of(const Parameter& parameter) {
  if (!parameter.takes_keyframes()) return nullptr;
  return parameter.animation->find(parameter.owner, member_of(parameter).address);
}

Keyframes curve_of(const Parameter& parameter) {
  const Keyframes* own = keyframes_of(parameter);
  return own != nullptr ? *own : Keyframes{{{0, member_of(parameter).get()}}};
}

void set_keyframes(const Parameter& parameter, std::optional<Keyframes> keyframes) {
  const Member member = member_of(parameter);
  if (keyframes) member.set(most_extreme(parameter, *keyframes));
  parameter.animation->set(parameter.owner, member.address, member.type, std::move(keyframes));
}

void show_frame(const ParameterTable& table, FrameNumber frame) {
  for (const Parameter& parameter : table) {
    if (const Keyframes* keyframes = keyframes_of(parameter))
      member_of(parameter).set(keyframes->at(frame));
  }
}

void keep_edits_as_keys(const ParameterTable& table, FrameNumber frame) {
  for (const Parameter& parameter : table) {
    if (keyframes_of(parameter) == nullptr) continue;
    Keyframes keyframes = curve_of(parameter);
    const Member member = member_of(parameter);
    const vec3 edited = member.get();
    member.set(keyframes.at(frame));
    if (member.get() != edited) keyframes.set(frame, edited);
    set_keyframes(parameter, std::move(keyframes));
  }
}

void toggle_key(const Parameter& parameter, FrameNumber frame) {
  const Member member = member_of(parameter);
  const vec3 shown = member.get();
  Keyframes keyframes = keyframes_of(parameter) != nullptr ? curve_of(parameter) : Keyframes{};
  keyframes.has_key_at(frame) ? keyframes.erase(frame) : keyframes.set(frame, shown);
  const bool has_keys = !keyframes.keys.empty();
  set_keyframes(parameter, has_keys ? std::optional(keyframes) : std::nullopt);
  member.set(has_keys ? keyframes.at(frame) : shown);
}

std::vector<std::string> animated_keys(const ParameterTable& table) {
  std::vector<std::string> keys;
  for (const Parameter& parameter : table) {
    if (keyframes_of(parameter) != nullptr) keys.push_back(parameter.key);
  }
  return keys;
}

}  // namespace billow
