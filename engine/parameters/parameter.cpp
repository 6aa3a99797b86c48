#include "parameters/parameter.hpp"

#include <algorithm>
#include <cmath>

#include "core/overloaded.hpp"
#include "parameters/keyed.hpp"

namespace billow {
namespace {

bool have_same_value(const Binding& a, const Binding& b) {
  const auto compare =
      Overloaded{[](const Choice& x, const Choice& y) { return x.get() == y.get(); },
                 [](const List& x, const List& y) { return x.size == y.size; },
                 []<class T>(T* x, T* y) { return *x == *y; },
                 []<class T>(const T& x, const T& y) { return *x.value == *y.value; }};
  return std::visit([&]<class T>(const T& x) { return compare(x, std::get<T>(b)); }, a);
}

bool are_alike(const Parameter& a, const Parameter& b) {
  const Keyframes* of_a = keyframes_of(a);
  const Keyframes* of_b = keyframes_of(b);
  if (of_a == nullptr && of_b == nullptr) return have_same_value(a.binding, b.binding);
  return of_a != nullptr && of_b != nullptr && *of_a == *of_b;
}

/// Returns the parameter after `parameter` and its items, if it is a list.
ParameterTable::const_iterator past_items(ParameterTable::const_iterator parameter,
                                          const ParameterTable& table) {
  return std::find_if(parameter + 1, table.end(),
                      [prefix = parameter->key + '.'](const Parameter& other) {
                        return !other.key.starts_with(prefix);
                      });
}

}  // namespace

double Range::share_of(double value) const {
  value = std::clamp(value, slider_min, slider_max);
  return logarithmic ? std::log(value / slider_min) / std::log(slider_max / slider_min)
                     : (value - slider_min) / (slider_max - slider_min);
}

double Range::value_at(double share) const {
  return logarithmic ? slider_min * std::pow(slider_max / slider_min, share)
                     : std::lerp(slider_min, slider_max, share);
}

const Parameter* find_parameter(const ParameterTable& table, std::string_view key) {
  const auto found = std::ranges::find(table, key, &Parameter::key);
  return found != table.end() ? &*found : nullptr;
}

std::vector<ParameterChange> changes_between(const ParameterTable& before,
                                             const ParameterTable& after) {
  std::vector<ParameterChange> changes;
  for (auto a = before.begin(), b = after.begin(); a != before.end();) {
    if (are_alike(*a, *b)) {
      ++a;
      ++b;
      continue;
    }
    changes.push_back({*a, *b});
    a = past_items(a, before);
    b = past_items(b, after);
  }
  return changes;
}

}  // namespace billow
