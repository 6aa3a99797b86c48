// Wavefront's OBJ. Only its vertices and faces count.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "core/error.hpp"
#include "formats/meshes/mesh_file.hpp"
#include "formats/text.hpp"

namespace billow {
namespace {

class ObjParser {
 public:
  Mesh parse(std::string_view text) {
    std::string continued;
    while (!text.empty()) {
      ++line_number_;
      const std::size_t end =
          std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; }) - text.begin();
      std::string_view line = text.substr(0, end);
      text.remove_prefix(
          std::min(end + (text.substr(end).starts_with("\r\n") ? 2 : 1), text.size()));
      line = trimmed(line.substr(0, line.find('#')));
      if (line.ends_with('\\') && !text.empty()) {
        continued.append(line).back() = ' ';
        continue;
      }
      read_line(continued.empty() ? line : continued.append(line));
      continued.clear();
    }
    if (mesh_.triangles.empty() && has_content_)
      throw InputError("it is not empty, but has no faces that can be read");
    if (highest_vertex_ > std::ssize(mesh_.positions)) {
      line_number_ = line_of_highest_;
      refuse(fmt::format("there is no vertex {} among its {}", highest_vertex_,
                         mesh_.positions.size()));
    }
    return std::move(mesh_);
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(fmt::format("it is damaged in line {}: {}", line_number_, cause));
  }

  void read_line(std::string_view line) {
    const std::string_view keyword = take_word(line);
    if (keyword == "v") {
      read_vertex(line);
    } else if (keyword == "f") {
      read_face(line);
    } else if (keyword.size() > 1 && (keyword[0] == 'v' || keyword[0] == 'f') &&
               parse_number(keyword.substr(1))) {
      refuse(fmt::format("\"{}\" lacks a blank", shortened(keyword, 30)));
    }
    has_content_ |= !keyword.empty() && keyword != "o" && keyword != "g" && keyword != "s" &&
                    keyword != "usemtl" && keyword != "mtllib";
  }

  void read_vertex(std::string_view line) {
    constexpr double largest = 1e9;
    check_mesh_size(static_cast<double>(mesh_.positions.size() + 1), 0);
    vec3& position = mesh_.positions.emplace_back(0);
    for (int axis = 0; axis < 3; ++axis) {
      const std::string_view word = take_word(line);
      if (word.empty()) refuse("a vertex needs three numbers");
      const std::optional<double> value = parse_number(word);
      if (!value || !(std::abs(static_cast<float>(*value)) < largest))
        refuse(fmt::format("\"{}\" is no finite number below 1e9", shortened(word, 30)));
      position[axis] = static_cast<float>(*value);
    }
  }

  /// A corner counts from 1, or back from the last vertex so far. Its other indices follow a slash.
  int vertex_of(std::string_view corner) {
    const double index = parse_number(corner.substr(0, corner.find('/'))).value_or(0);
    const double counted =
        index < 0 ? index + static_cast<double>(mesh_.positions.size() + 1) : index;
    if (counted < 1 || counted > Mesh::most_vertices || counted != std::floor(counted))
      refuse(fmt::format("\"{}\" names no vertex", shortened(corner, 30)));
    if (counted > highest_vertex_) {
      highest_vertex_ = static_cast<int>(counted);
      line_of_highest_ = line_number_;
    }
    return static_cast<int>(counted) - 1;
  }

  void read_face(std::string_view line) {
    corners_.clear();
    for (std::string_view corner; !(corner = take_word(line)).empty();)
      corners_.push_back(vertex_of(corner));
    add_polygon(corners_, mesh_);
  }

  Mesh mesh_;
  std::vector<int> corners_;
  std::int64_t line_number_ = 0;
  bool has_content_ = false;
  int highest_vertex_ = 0;  ///< A face may come before its vertices, so this is checked last.
  std::int64_t line_of_highest_ = 0;
};

}  // namespace

Mesh parse_obj(std::string_view bytes) { return ObjParser().parse(to_utf8(bytes)); }

}  // namespace billow
