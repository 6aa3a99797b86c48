#pragma once

#include <span>

#include "methods/method_info.hpp"

namespace billow {

/// A preset names this method if its bake was made with a function of the user's.
inline constexpr std::string_view custom_name = "custom";

/// Every method that a preset alone can run, in the order of the docs and the window's menu.
std::span<const MethodInfo* const> all_methods();
/// These are theirs, `custom_name` and `replay_name`.
std::span<const std::string_view> method_names();
/// Throws `InputError` if there is no such method.
const MethodInfo& method_named(std::string_view name);

/// Adds a method to the list for as long as this object lives. No run may be under way, and no
/// parameter table in use, when it is made or destroyed.
class MethodRegistration {
 public:
  explicit MethodRegistration(const MethodInfo& method);
  ~MethodRegistration();
  MethodRegistration(const MethodRegistration&) = delete;
  MethodRegistration& operator=(const MethodRegistration&) = delete;
};

}  // namespace billow
