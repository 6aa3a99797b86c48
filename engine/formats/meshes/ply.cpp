// Stanford's PLY, in text or in binary of either byte order.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "core/error.hpp"
#include "formats/bytes.hpp"
#include "formats/meshes/mesh_file.hpp"
#include "formats/text.hpp"

namespace billow {
namespace {

struct PlyType {
  std::string_view name;
  std::string_view other_name;
  std::size_t bytes;
  double (*decode)(std::string_view);
};

template <class T>
constexpr PlyType ply_type(std::string_view name, std::string_view other_name) {
  return {name, other_name, sizeof(T),
          [](std::string_view bytes) { return static_cast<double>(number_at<T>(bytes, 0)); }};
}

constexpr std::array ply_types{
    ply_type<std::int8_t>("char", "int8"),    ply_type<std::uint8_t>("uchar", "uint8"),
    ply_type<std::int16_t>("short", "int16"), ply_type<std::uint16_t>("ushort", "uint16"),
    ply_type<std::int32_t>("int", "int32"),   ply_type<std::uint32_t>("uint", "uint32"),
    ply_type<float>("float", "float32"),      ply_type<double>("double", "float64")};

struct PlyProperty {
  std::string name;
  const PlyType* type = nullptr;
  const PlyType* count_type = nullptr;  ///< Only a list has one.
};

struct PlyElement {
  std::string name;
  int count = 0;
  std::vector<PlyProperty> properties;

  /// Returns the places of the properties for x, y and z that have `prefix`, if all are there.
  std::optional<ivec3> find_vector(const std::string& prefix) const {
    ivec3 places(0);
    for (int axis = 0; axis < 3; ++axis) {
      const auto found = std::ranges::find(properties, prefix + "xyz"[axis], &PlyProperty::name);
      if (found == properties.end() || found->count_type != nullptr) return std::nullopt;
      places[axis] = static_cast<int>(found - properties.begin());
    }
    return places;
  }
};

class PlyParser {
 public:
  explicit PlyParser(std::string_view bytes) : rest_(bytes) {}

  Mesh parse() {
    for (const PlyElement& element : read_header()) read_element(element);
    check_mesh(mesh_);
    return std::move(mesh_);
  }

 private:
  static const PlyType* type_named(std::string_view name) {
    for (const PlyType& type : ply_types) {
      if (type.name == name || type.other_name == name) return &type;
    }
    throw InputError(fmt::format("its header has the unknown type \"{}\"", shortened(name, 30)));
  }

  /// The first line shows how all end, which tells a line end from the first byte of the values.
  std::string_view take_line() {
    const std::size_t end = rest_.find_first_of("\r\n");
    if (end == std::string_view::npos)
      throw InputError("it has no PLY header, or that is truncated");
    const std::string_view line = rest_.substr(0, end);
    if (line == "ply") has_long_line_ends_ = rest_.substr(end).starts_with("\r\n");
    rest_.remove_prefix(end +
                        (has_long_line_ends_ && rest_.substr(end).starts_with("\r\n") ? 2 : 1));
    return line;
  }

  std::vector<PlyElement> read_header() {
    constexpr std::size_t longest_header = 65536;
    const std::size_t size = rest_.size();
    if (trimmed(take_line()) != "ply") throw InputError("it has no PLY header");
    std::vector<PlyElement> elements;
    while (size - rest_.size() < longest_header) {
      std::string_view line = take_line();
      const std::string_view keyword = take_word(line);
      const std::string_view first = take_word(line);
      if (keyword == "end_header") return elements;
      if (keyword == "format") {
        is_text_ = first == "ascii";
        is_big_endian_ = first == "binary_big_endian";
      } else if (keyword == "element") {
        const double count = parse_number(take_word(line)).value_or(-1);
        check_mesh_size(first == "vertex" ? count : 0, first == "vertex" ? 0 : count);
        elements.push_back({std::string(first), static_cast<int>(count)});
      } else if (keyword == "property" && !elements.empty()) {
        PlyProperty& property = elements.back().properties.emplace_back();
        if (first == "list") property.count_type = type_named(take_word(line));
        property.type = type_named(first == "list" ? take_word(line) : first);
        property.name = take_word(line);
      }
    }
    throw InputError("its header is beyond the limit of 64 kB");
  }

  double take_number(const PlyType& type) {
    if (is_text_) {
      const std::string_view word = take_word(rest_);
      if (const std::optional<double> value = parse_number(word)) return *value;
      throw InputError(
          word.empty() ? "it is truncated"
                       : fmt::format("it is damaged: \"{}\" is no number", shortened(word, 30)));
    }
    if (rest_.size() < type.bytes) throw InputError("it is truncated");
    std::array<char, sizeof(double)> bytes{};
    rest_.copy(bytes.data(), type.bytes);
    rest_.remove_prefix(type.bytes);
    if (is_big_endian_) std::reverse(bytes.begin(), bytes.begin() + type.bytes);
    return type.decode({bytes.data(), bytes.size()});
  }

  void read_list(const PlyProperty& list, bool is_polygon) {
    const double count = take_number(*list.count_type);
    const auto most = static_cast<double>(std::min<std::size_t>(rest_.size(), Mesh::most_vertices));
    if (std::isnan(count) || count < 0 || count > most)
      throw InputError(fmt::format("it is truncated or damaged: a list {} claims {} entries",
                                   shortened(list.name, 30), count));
    corners_.clear();
    for (int left = static_cast<int>(count); left > 0; --left) {
      const double index = take_number(*list.type);
      corners_.push_back(index >= 0 && index < Mesh::most_vertices ? static_cast<int>(index) : -1);
    }
    if (is_polygon) add_polygon(corners_, mesh_);
  }

  void read_element(const PlyElement& element) {
    std::optional<ivec3> position;
    std::optional<ivec3> velocity;
    if (element.name == "vertex") {
      position = element.find_vector("");
      if (!position || !mesh_.positions.empty())
        throw InputError("it needs one list of vertices, with x, y and z");
      for (const char* prefix : {"velocity_", "vel_", "v_", "v"})
        velocity = velocity ? velocity : element.find_vector(prefix);
    }
    if (element.name == "tristrips")
      throw InputError("it has strips of triangles, which cannot be read");
    std::vector<float> row(element.properties.size());
    const auto vector_at = [&](ivec3 places) {
      return vec3(row[places.x], row[places.y], row[places.z]);
    };
    const bool is_face = element.name == "face";
    for (int item = 0; item < element.count && !row.empty(); ++item) {
      for (std::size_t i = 0; i < row.size(); ++i) {
        const PlyProperty& property = element.properties[i];
        if (property.count_type != nullptr) {
          read_list(property, is_face && property.name.starts_with("vertex_ind"));
        } else {
          row[i] = static_cast<float>(take_number(*property.type));
        }
      }
      if (position) mesh_.positions.push_back(vector_at(*position));
      if (velocity) mesh_.velocities.push_back(vector_at(*velocity));
    }
    if (is_face && element.count > 0 && mesh_.triangles.empty())
      throw InputError("its faces have no list vertex_indices of three or more");
  }

  std::string_view rest_;
  bool has_long_line_ends_ = false;
  bool is_text_ = false;
  bool is_big_endian_ = false;
  std::vector<int> corners_;
  Mesh mesh_;
};

}  // namespace

Mesh parse_ply(std::string_view bytes) {
  // A file in binary must not be decoded as text, even if its header has a byte-order mark.
  if (bytes.starts_with("ply")) return PlyParser(bytes).parse();
  constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
  if (bytes.starts_with(utf8_mark)) return PlyParser(bytes.substr(utf8_mark.size())).parse();
  return PlyParser(to_utf8(bytes)).parse();
}

}  // namespace billow
