#pragma once

#include <array>
#include <variant>

#include "parameters/parameter.hpp"

namespace billow {

inline constexpr std::array<std::string_view, 3> toggle_names{"auto", "on", "off"};

/// Binds an enum whose values count up from 0 in the order of `names`.
template <class Enum>
Choice choice(Enum& value, std::span<const std::string_view> names) {
  return {names, [&value] { return static_cast<int>(value); },
          [&value](int index) { value = static_cast<Enum>(index); }};
}

/// Adds the parameters of one part of a preset to the table. Unless it is told otherwise, a change
/// of any of them invalidates everything, so that forgetting to say costs time but no correctness.
class Section {
 public:
  explicit Section(ParameterTable& table) : table_(&table) {}

  /// These four return a copy that differs in one respect.
  Section within(std::string_view name) const {
    Section inner = *this;
    inner.prefix_.append(name).push_back('.');
    return inner;
  }
  Section invalidating(Invalidates what) const {
    Section other = *this;
    other.invalidates_ = what;
    return other;
  }
  Section for_readers_of(std::string_view section) const {
    Section other = *this;
    other.section_ = section;
    return other;
  }

  /// Its numbers and vectors, which must all be members of `owner`, take keyframes.
  template <class Owner>
  Section animating(Owner& owner) const {
    Section other = *this;
    other.animation_ = &owner.animation;
    other.owner_ = &owner;
    return other;
  }

  Parameter& add(std::string_view name, Binding binding, const Range& range, std::string_view label,
                 std::string_view unit, std::string help, std::string_view symbol = "") const {
    const bool can_vary =
        std::holds_alternative<float*>(binding) || std::holds_alternative<int*>(binding) ||
        std::holds_alternative<Vector>(binding) || std::holds_alternative<Colour>(binding);
    return table_->emplace_back(Parameter{.key = prefix_ + std::string(name),
                                          .binding = std::move(binding),
                                          .range = range,
                                          .label = label,
                                          .symbol = symbol,
                                          .unit = unit,
                                          .help = std::move(help),
                                          .invalidates = invalidates_,
                                          .section = section_,
                                          .animation = can_vary ? animation_ : nullptr,
                                          .owner = owner_});
  }

  template <class Item>
  void add_list(std::string_view name, std::vector<Item>& items, std::string_view label,
                std::string help, void (*add_item)(const Section&, Item&)) const {
    const List list{items.size(), [&items](std::size_t size) { items.resize(size); }};
    add(name, list, {0, List::most_items}, label, "", std::move(help));
    Section of_items = within(name);
    of_items.animation_ = nullptr;  // They do not lie in the struct that holds the list.
    for (std::size_t i = 0; i < items.size(); ++i)
      add_item(of_items.within(std::to_string(i)), items[i]);
  }

 private:
  ParameterTable* table_;
  std::string prefix_;
  Invalidates invalidates_ = Invalidates::everything;
  std::string_view section_;
  Animation* animation_ = nullptr;
  const void* owner_ = nullptr;
};

}  // namespace billow
