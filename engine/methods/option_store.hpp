#pragma once

#include <algorithm>
#include <any>
#include <map>
#include <typeindex>

namespace billow {

/// Holds the options struct of each method by its type, so that a preset need not know the methods.
/// A struct that has never been changed has its defaults.
class OptionStore {
 public:
  template <class Options>
  const Options& get() const {
    static const Options defaults{};
    const auto found = entries_.find(typeid(Options));
    return found != entries_.end() ? std::any_cast<const Options&>(found->second.value) : defaults;
  }

  template <class Options>
  Options& get() {
    Entry& entry = entries_[typeid(Options)];
    if (!entry.value.has_value()) {
      entry = {Options{}, [](const OptionStore& a, const OptionStore& b) {
                 return a.get<Options>() == b.get<Options>();
               }};
    }
    return std::any_cast<Options&>(entry.value);
  }

  bool operator==(const OptionStore& other) const {
    const auto agrees = [&](const auto& entry) { return entry.second.is_equal_in(*this, other); };
    return std::ranges::all_of(entries_, agrees) && std::ranges::all_of(other.entries_, agrees);
  }

 private:
  struct Entry {
    std::any value;
    bool (*is_equal_in)(const OptionStore&, const OptionStore&) = nullptr;
  };

  std::map<std::type_index, Entry> entries_;
};

}  // namespace billow
