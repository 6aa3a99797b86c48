#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "preset/preset.hpp"

namespace billow {

/// An enum, seen as an index into its names.
struct Choice {
  std::span<const std::string_view> names;
  std::function<int()> get;
  std::function<void(int)> set;
};

/// A list of emitters or obstacles. The parameters of its items follow it in the table.
struct List {
  static constexpr std::size_t most_items = 32;

  std::size_t size;
  std::function<void(std::size_t)> resize;
};

/// A vector that may be written without its z, which then takes the value `z`.
struct Vector {
  vec3* value;
  float z;
};

struct Colour {
  vec3* value;
};

/// A file or folder. It is kept absolute; in a preset's file it may be relative to that.
struct Path {
  std::string* value;
};

using Binding = std::variant<bool*, int*, float*, std::string*, Path, Grid*, Vector, Colour, Choice,
                             List, std::vector<Stroke>*>;

/// The limits of a number, or of each number of a vector.
struct Range {
  double min = 0;
  double max = 0;
  /// The part that a slider spans, if that is less than all; typed values may go past it.
  double slider_min = min;
  double slider_max = max;
  bool logarithmic = false;
};

/// One preset key, bound to its place in a `Preset`. JSON, `--set`, validation, the window's
/// controls and docs/parameters.md are all made from these.
struct Parameter {
  std::string key;
  Binding binding;
  Range range;
  std::string_view label;
  std::string_view symbol;  ///< As in the paper, if it has one there.
  std::string_view unit;
  std::string_view help;
};

/// Every parameter of `preset`, in the order of the file. Resizing a list makes the table stale.
std::vector<Parameter> parameters_of(Preset& preset);

/// The one with `key`, or null.
const Parameter* find_parameter(const std::vector<Parameter>& table, std::string_view key);

/// As in a preset.
std::string_view name_of(MethodKind method);

/// Such as "24×32".
std::string describe(const Grid& grid);

}  // namespace billow
