#include "parameters/values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <set>

#include "core/error.hpp"
#include "core/overloaded.hpp"
#include "formats/frame_number.hpp"
#include "formats/text.hpp"
#include "parameters/keyed.hpp"

namespace billow {
namespace {

/// The shortest decimal that reads back as `value`: 0.001, not 0.0010000000474974513.
Json decimal(float value) { return Json::parse(fmt::format("{}", value)); }

Json decimals(vec3 value) { return {decimal(value.x), decimal(value.y), decimal(value.z)}; }

Json row_of(const Stroke& stroke) {
  const int dim = stroke.position.z == Stroke{}.position.z && stroke.velocity.z == 0 ? 2 : 3;
  Json row{stroke.frame};
  for (const vec3 vector : {stroke.position, stroke.velocity}) {
    for (int axis = 0; axis < dim; ++axis) row.push_back(decimal(vector[axis]));
  }
  row.push_back(decimal(stroke.radius));
  return row;
}

/// Reads the parts of one value, and refuses the whole of it if one is wrong.
class ValueReader {
 public:
  ValueReader(const Parameter& parameter, const Json& value)
      : parameter_(parameter), value_(value) {}

  void require(bool condition) const {
    if (condition) return;
    const bool means_keyframes =
        parameter_.takes_keyframes() &&
        (value_.is_object() || (value_.is_array() && !value_.empty() && value_[0].is_array()));
    throw InputError(fmt::format(
        "{} must be {}, not {}{}", parameter_.key, accepted_values(parameter_), excerpt(value_),
        means_keyframes ? R"(; keyframes are {"keys": [[frame, value], ...]})" : ""));
  }

  double number(const Json& part) const {
    require(part.is_number());
    const auto result = part.get<double>();
    require(result >= parameter_.range.min && result <= parameter_.range.max);
    return result;
  }

  int whole_number(const Json& part) const {
    const double result = number(part);
    require(result == std::floor(result));
    return static_cast<int>(result);
  }

  vec3 vector(std::size_t fewest, float z) const {
    require(value_.is_array() && value_.size() >= fewest && value_.size() <= 3);
    return {number(value_[0]), number(value_[1]), value_.size() == 3 ? number(value_[2]) : z};
  }

  Grid grid() const {
    require(value_.is_array() && (value_.size() == 2 || value_.size() == 3));
    const int nz = value_.size() == 3 ? whole_number(value_[2]) : 1;
    return {static_cast<int>(value_.size()),
            {whole_number(value_[0]), whole_number(value_[1]), nz}};
  }

  std::vector<Stroke> strokes() const {
    require(value_.is_array() && value_.size() <= most_strokes);
    std::vector<Stroke> result;
    for (const Json& item : value_) {
      const ValueReader read(parameter_, item);
      read.require(item.is_array() && (item.size() == 6 || item.size() == 8) &&
                   item[0].is_number());
      const auto frame = item[0].get<double>();
      read.require(frame >= 1 && frame <= 1e6 && frame == std::floor(frame) &&
                   read.number(item.back()) > 0);
      Stroke stroke{.frame = static_cast<int>(frame),
                    .radius = static_cast<float>(read.number(item.back()))};
      const int dim = item.size() == 6 ? 2 : 3;
      for (int axis = 0; axis < dim; ++axis) {
        stroke.position[axis] = static_cast<float>(read.number(item[1 + axis]));
        stroke.velocity[axis] = static_cast<float>(read.number(item[1 + dim + axis]));
      }
      result.push_back(stroke);
    }
    return result;
  }

  /// One number needs no list.
  std::vector<double> frames() const {
    require(value_.size() <= most_frames && !value_.is_object() && !value_.is_null());
    std::set<double> numbers;
    for (const Json& part : value_) numbers.insert(number(part));
    return {numbers.begin(), numbers.end()};
  }

  glm::ivec2 pair() const {
    require(value_.is_array() && value_.size() == 2);
    return {whole_number(value_[0]), whole_number(value_[1])};
  }

  std::string text() const {
    require(value_.is_string());
    // Text that is not UTF-8 could not be saved again; the two ways to mend it would differ.
    require(value_.dump(-1, ' ', false, Json::error_handler_t::replace) ==
            value_.dump(-1, ' ', false, Json::error_handler_t::ignore));
    return value_.get<std::string>();
  }

  /// Returns the value as a word to compare, or nothing if it is not text.
  std::string word() const {
    return value_.is_string() ? plain_word(value_.get<std::string>()) : "";
  }

  /// Reads names with commas between, which may also be given as a list.
  std::string names() const {
    if (!value_.is_array()) return text();
    std::vector<std::string> names;
    for (const Json& name : value_) names.push_back(ValueReader(parameter_, name).text());
    return names.empty() ? "none" : fmt::format("{}", fmt::join(names, ","));
  }

 private:
  const Parameter& parameter_;
  const Json& value_;
};

/// One value of a parameter that takes keyframes.
vec3 read_key_value(const Parameter& parameter, const Json& value) {
  const ValueReader read(parameter, value);
  if (const Vector* vector = std::get_if<Vector>(&parameter.binding))
    return read.vector(2, vector->z);
  if (std::holds_alternative<Colour>(parameter.binding)) return read.vector(3, 0);
  if (std::holds_alternative<int*>(parameter.binding)) return {read.whole_number(value), 0, 0};
  return {read.number(value), 0, 0};
}

Interpolation read_interpolation(const Parameter& parameter, const Json& value) {
  const auto* found = std::ranges::find(interpolation_names, ValueReader(parameter, value).word());
  if (found != interpolation_names.end())
    return static_cast<Interpolation>(found - interpolation_names.begin());
  throw InputError(fmt::format("the interpolation of {} must be one of {}, not {}", parameter.key,
                               fmt::join(interpolation_names, ", "), excerpt(value)));
}

Keyframes read_keyframes(const Parameter& parameter, const Json& object) {
  const auto refuse = [&](const std::string& fault) {
    throw InputError(fmt::format("{} {}", parameter.key, fault));
  };
  if (!parameter.takes_keyframes()) refuse("cannot change during a run, so it takes no keys");
  Keyframes keyframes;
  for (const auto& member : object.items()) {
    if (member.key() == "interpolation") {
      keyframes.interpolation = read_interpolation(parameter, member.value());
    } else if (member.key() != "keys") {
      refuse(fmt::format("has {} beside its keys, where only \"interpolation\" may be",
                         excerpt(member.key())));
    }
  }
  const Json& keys = object["keys"];
  if (!keys.is_array() || keys.empty() || keys.size() > most_frames)
    refuse(fmt::format("needs a list of 1 to {} keys, not {}", most_frames, excerpt(keys)));
  for (const Json& key : keys) {
    constexpr double farthest_frame = 1e9;
    if (!key.is_array() || key.size() != 2 || !key[0].is_number() ||
        std::abs(key[0].get<double>()) > farthest_frame)
      refuse(fmt::format("has the key {}, which is not [frame, value]", excerpt(key)));
    const auto frame = key[0].get<double>();
    if (!keyframes.keys.empty() && frame <= keyframes.keys.back().frame)
      refuse(fmt::format("has a key at frame {} after one at frame {}; the frames must rise", frame,
                         keyframes.keys.back().frame));
    keyframes.keys.push_back({frame, read_key_value(parameter, key[1])});
  }
  return keyframes;
}

Json keyframes_as_json(const Parameter& parameter, const Keyframes& keyframes) {
  const bool is_number = std::holds_alternative<float*>(parameter.binding);
  const bool is_whole = std::holds_alternative<int*>(parameter.binding);
  Json json;
  for (const auto& [frame, value] : keyframes.keys) {
    const Json number = is_whole ? to_json_number(value.x) : decimal(value.x);
    json["keys"].push_back(
        {to_json_number(frame), is_number || is_whole ? number : decimals(value)});
  }
  if (keyframes.interpolation != Interpolation::linear)
    json["interpolation"] = interpolation_names[static_cast<int>(keyframes.interpolation)];
  return json;
}

}  // namespace

bool is_keyframes(const Json& value) { return value.is_object() && value.contains("keys"); }

Json value_of(const Parameter& parameter) {
  const Keyframes* keyframes = keyframes_of(parameter);
  return keyframes != nullptr ? keyframes_as_json(parameter, *keyframes)
                              : shown_value_of(parameter);
}

Json shown_value_of(const Parameter& parameter) {
  return std::visit(
      Overloaded{[](const auto* value) { return Json(*value); },
                 [](std::optional<int>* value) { return *value ? Json(**value) : Json("auto"); },
                 [](float* value) { return decimal(*value); },
                 [](const Path& path) { return Json(*path.value); },
                 [](Grid* grid) {
                   Json sides = Json::array();
                   for (int axis = 0; axis < grid->dim(); ++axis)
                     sides.push_back(grid->size()[axis]);
                   return sides;
                 },
                 [](const Vector& vector) { return decimals(*vector.value); },
                 [](const Colour& colour) { return decimals(*colour.value); },
                 [](const Choice& choice) { return Json(choice.names[choice.get()]); },
                 [](const List&) { return Json::array(); },
                 [](glm::ivec2* pair) { return Json{pair->x, pair->y}; },
                 [](std::vector<double>* frames) {
                   Json numbers = Json::array();
                   for (const double frame : *frames) numbers.push_back(to_json_number(frame));
                   return numbers;
                 },
                 [](std::vector<Stroke>* strokes) {
                   Json rows = Json::array();
                   for (const Stroke& stroke : *strokes) rows.push_back(row_of(stroke));
                   return rows;
                 }},
      parameter.binding);
}

void assign(const Parameter& parameter, const Json& value) {
  if (is_keyframes(value)) {
    set_keyframes(parameter, read_keyframes(parameter, value));
    return;
  }
  assign_shown_value(parameter, value);
  if (parameter.takes_keyframes()) set_keyframes(parameter, std::nullopt);
}

void assign_shown_value(const Parameter& parameter, const Json& value) {
  const ValueReader read(parameter, value);
  std::visit(Overloaded{[&](bool* flag) {
                          read.require(value.is_boolean() || read.word() == "true" ||
                                       read.word() == "false");
                          *flag = value == true || read.word() == "true";
                        },
                        [&](int* number) { *number = read.whole_number(value); },
                        [&](std::optional<int>* number) {
                          *number = read.word() == "auto" ? std::nullopt
                                                          : std::optional(read.whole_number(value));
                        },
                        [&](float* number) { *number = static_cast<float>(read.number(value)); },
                        [&](std::string* text) {
                          *text = parameter.is_list_of_names ? read.names() : read.text();
                        },
                        [&](const Path& path) { *path.value = read.text(); },
                        [&](Grid* grid) { *grid = read.grid(); },
                        [&](glm::ivec2* pair) { *pair = read.pair(); },
                        [&](std::vector<double>* frames) { *frames = read.frames(); },
                        [&](std::vector<Stroke>* strokes) { *strokes = read.strokes(); },
                        [&](const Vector& vector) { *vector.value = read.vector(2, vector.z); },
                        [&](const Colour& colour) { *colour.value = read.vector(3, 0); },
                        [&](const Choice& choice) {
                          const auto found = std::ranges::find(choice.names, read.word());
                          read.require(found != choice.names.end());
                          choice.set(static_cast<int>(found - choice.names.begin()));
                        },
                        [&](const List& list) {
                          read.require(value.is_array() &&
                                       static_cast<double>(value.size()) <= parameter.range.max);
                          list.resize(0);
                          list.resize(value.size());
                        }},
             parameter.binding);
}

Json typed_value(std::string_view text) {
  text = trimmed(text);
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  try {
    return parse_json(text);
  } catch (const InputError&) {
    if (text.starts_with('[') || text.starts_with('{')) throw;
    return error == std::errc() && end == text.end() && std::isfinite(number) ? Json(number)
                                                                              : Json(text);
  }
}

std::string accepted_values(const Parameter& parameter) {
  const std::string range = fmt::format("from {} to {}", parameter.range.min, parameter.range.max);
  return std::visit<std::string>(
      Overloaded{
          [](bool*) { return "true or false"; }, [&](int*) { return "a whole number " + range; },
          [&](std::optional<int>*) { return "auto or a whole number " + range; },
          [&](float*) { return "a number " + range; }, [](std::string*) { return "UTF-8 text"; },
          [](const Path&) { return "a path in UTF-8"; },
          [&](std::vector<Stroke>*) {
            return fmt::format(
                "a list of up to {} of [frame, x, y, vx, vy, radius] or [frame, x, y, z, vx, vy, "
                "vz, radius], with all but the frame {}",
                most_strokes, range);
          },
          [&](Grid*) { return "a list of 2 or 3 whole numbers " + range; },
          [&](glm::ivec2*) { return "a list of 2 whole numbers " + range; },
          [](std::vector<double>*) { return "the number of a frame, or a list of those"; },
          [&](const Vector&) { return "a list of 2 or 3 numbers " + range; },
          [&](const Colour&) { return "a list of 3 numbers " + range; },
          [](const Choice& choice) {
            return fmt::format("one of {}", fmt::join(choice.names, ", "));
          },
          [&](const List&) {
            return fmt::format("a list of up to {} objects", parameter.range.max);
          }},
      parameter.binding);
}

}  // namespace billow
