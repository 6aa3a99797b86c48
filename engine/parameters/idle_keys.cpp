#include "parameters/idle_keys.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "formats/text.hpp"

namespace billow {
namespace {

bool is_within(const std::string& key, const std::string& name) {
  return key.starts_with(name) && (key.size() == name.size() || key[name.size()] == '.');
}

}  // namespace

IdleKeys::IdleKeys(const ParameterTable& table) {
  for (const Parameter& parameter : table) reasons_[parameter.key];
}

std::vector<std::string> IdleKeys::keys_within(const std::string& name) const {
  std::vector<std::string> keys;
  for (auto next = reasons_.lower_bound(name);
       next != reasons_.end() && is_within(next->first, name); ++next)
    keys.push_back(next->first);
  if (keys.empty()) throw std::logic_error("there is no key " + name);
  return keys;
}

void IdleKeys::mark_if(bool is_idle, std::string_view reason, const std::vector<std::string>& names,
                       const std::string& prefix) {
  for (const std::string& name : names) {
    for (const std::string& key : keys_within(prefix + name)) {
      if (is_idle && reasons_[key].empty()) reasons_[key] = reason;
    }
  }
}

void IdleKeys::mark_all_but(bool is_idle, std::string_view reason, const std::string& section,
                            const std::vector<std::string>& others) {
  std::vector<std::string> keys = keys_within(section);
  const std::string prefix = section + '.';
  for (const std::string& other : others) {
    for (const std::string& key : keys_within(prefix + other)) std::erase(keys, key);
  }
  mark_if(is_idle, reason, keys);
}

std::string IdleKeys::reason_for(const std::string& key) const {
  const auto found = reasons_.find(key);
  return found != reasons_.end() ? found->second : "";
}

std::vector<std::string> IdleKeys::notes_on(const std::set<std::string>& keys) const {
  std::map<std::string, std::vector<std::string>> by_reason;
  for (const std::string& key : keys) {
    if (reason_for(key).empty()) continue;
    // A list stands for its items, which follow it.
    std::vector<std::string>& named = by_reason[reason_for(key)];
    if (named.empty() || !is_within(key, named.back())) named.push_back(key);
  }
  std::vector<std::string> notes;
  notes.reserve(by_reason.size());
  for (const auto& [reason, named] : by_reason)
    notes.push_back(fmt::format("{} {} no effect, as {}", listed(named, "and"),
                                named.size() == 1 ? "has" : "have", reason));
  return notes;
}

}  // namespace billow
