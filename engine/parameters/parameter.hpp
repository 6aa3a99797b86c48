#pragma once

#include <cstdint>
#include <functional>
#include <glm/vec2.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/animation.hpp"
#include "grid/grid.hpp"
#include "solver/scene.hpp"

namespace billow {

inline constexpr std::size_t most_strokes = 20'000;

/// An enum, seen as an index into its names.
struct Choice {
  std::span<const std::string_view> names;
  std::function<int()> get;
  std::function<void(int)> set;
  std::vector<std::string_view>
      unoffered;  ///< A file may have these names, but no menu offers them.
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

/// An optional number is "auto" when it has no value. A list of doubles holds the numbers of
/// frames.
using Binding =
    std::variant<bool*, int*, std::optional<int>*, float*, std::string*, Path, Grid*, Vector,
                 Colour, Choice, List, std::vector<Stroke>*, std::vector<double>*, glm::ivec2*>;

/// The limits of a number, or of each number of a vector.
struct Range {
  double min = 0;
  double max = 0;
  /// The part that a slider spans, if that is less than all; typed values may go past it.
  double slider_min = min;
  double slider_max = max;
  bool logarithmic = false;

  /// These two map between a value and how far along the slider it lies, from 0 to 1.
  double share_of(double value) const;
  double value_at(double share) const;
};

inline constexpr Range zero_to_one{0, 1};

/// Which computed frames a change of a parameter makes wrong. The window's timeline goes by this.
enum class Invalidates : std::uint8_t {
  everything,
  target,  ///< The target is wrong, and so is the result.
  source,  ///< The source is wrong, and so is the result.
  result,  ///< The result is wrong, and the method has to start over.
  detail,  ///< The result is wrong, but the method can go on from an old frame for a preview.
  length,  ///< Only the number of frames changes.
  nothing  ///< Only pictures or files change.
};

/// One preset key, bound to its place in a preset. JSON, `--set`, validation, the window's
/// controls, its timeline and docs/parameters.md are all made from these.
struct Parameter {
  std::string key;
  Binding binding;
  Range range;
  std::string_view label;
  std::string_view symbol;  ///< The paper's symbol for it, if there is one.
  std::string_view unit;
  std::string help;
  Invalidates invalidates = Invalidates::everything;
  /// If this is not empty, only methods that read this section of the preset depend on the value.
  std::string_view section;
  /// A key that is added to the items of a released list sets this to its default, as JSON. Caches
  /// and sweeps are named after whole lists, and so keep their names while the key is unused.
  std::string_view omitted_value;
  /// If 0 is no amount but a choice, the window shows this word for it.
  std::string_view word_for_zero;
  bool is_list_of_names = false;  ///< Its text has commas between, and may be given as a JSON list.
  /// If it can change during a run, its keyframes are in this member of the struct that holds it.
  Animation* animation = nullptr;
  const void* owner = nullptr;

  bool takes_keyframes() const { return animation != nullptr; }
};

/// Resizing a list, or assigning to the preset that the parameters are bound to, makes it stale.
using ParameterTable = std::vector<Parameter>;

/// Returns the parameter with `key`, or null.
const Parameter* find_parameter(const ParameterTable& table, std::string_view key);

struct ParameterChange {
  const Parameter& before;
  const Parameter& after;
};
/// The parameters whose values differ. A list whose length differs stands for all its items.
std::vector<ParameterChange> changes_between(const ParameterTable& before,
                                             const ParameterTable& after);

}  // namespace billow
