#include "formats/volumes/vtk_legacy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <optional>
#include <string>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/text.hpp"
#include "formats/volumes/coordinates.hpp"
#include "formats/volumes/dense.hpp"
#include "formats/volumes/vtk_encodings.hpp"
#include "formats/volumes/vtk_grid.hpp"

namespace billow {
namespace {

/// Reads words and lines, and knows where in the file it is.
class WordScanner {
 public:
  explicit WordScanner(std::unique_ptr<ByteStream> stream) : stream_(std::move(stream)) {}

  std::uint64_t position() const { return stream_->position() - (block_.size() - used_); }

  /// It is empty at the end of the file.
  std::string word() {
    while (peek() >= 0 && peek() <= ' ') ++used_;
    return text_until([](int c) { return c <= ' '; });
  }

  /// Returns what is left of the line, and moves to the next.
  std::string rest_of_line() {
    std::string line = text_until([](int c) { return c == '\n' || c == '\r'; });
    if (peek() == '\r') ++used_;
    if (peek() == '\n') ++used_;
    return line;
  }

  /// Skips `text` if it comes next, after a few blanks and in any letter case. It must be in lower
  /// case. If it does not, the blanks stay, as they may be the bytes of a number.
  bool take(const std::string& text) {
    constexpr std::size_t most_blanks = 32;
    block_.erase(0, used_);
    if (block_.size() < most_blanks + text.size())
      block_ += stream_->read_up_to(most_blanks + text.size());
    const std::size_t start =
        std::min({block_.find_first_not_of(" \t\r\n"), most_blanks, block_.size()});
    const bool is_next = lower_case(block_.substr(start, text.size())) == text;
    used_ = is_next ? start + text.size() : 0;
    return is_next;
  }

  void skip_bytes(std::uint64_t count) {
    if (count <= block_.size() - used_) {
      used_ += count;
      return;
    }
    // Reading the last byte shows that the file has it.
    stream_->skip_to(position() + count - 1);
    stream_->number<char>();
    used_ = block_.size();
  }

 private:
  /// Returns −1 at the end.
  int peek() {
    constexpr std::size_t block_size = 1 << 14;
    if (used_ == block_.size()) {
      throw_if_stopped();
      block_ = stream_->read_up_to(block_size);
      used_ = 0;
    }
    return block_.empty() ? -1 : static_cast<unsigned char>(block_[used_]);
  }

  template <class IsEnd>
  std::string text_until(const IsEnd& is_end) {
    constexpr std::size_t longest = 4096;
    std::string text;
    while (peek() >= 0 && !is_end(peek())) {
      if (text.size() == longest) throw InputError("it is damaged, or no VTK file");
      text += block_[used_++];
    }
    return text;
  }

  std::unique_ptr<ByteStream> stream_;
  std::string block_;
  std::size_t used_ = 0;
};

/// A space in a name is written as %20.
std::string unescaped(std::string name) {
  for (std::size_t at = 0; (at = name.find('%', at)) != std::string::npos && at + 2 < name.size();
       ++at) {
    const char* digits = name.data() + at + 1;
    unsigned char code = 0;
    if (std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2)
      name.replace(at, 3, 1, static_cast<char>(code));
  }
  return name;
}

GridHeader::Encoding binary_type(const std::string& name) {
  static const std::map<std::string, std::pair<char, int>> types{
      {"float", {'f', 4}},          {"double", {'f', 8}},        {"char", {'i', 1}},
      {"signed_char", {'i', 1}},    {"unsigned_char", {'u', 1}}, {"short", {'i', 2}},
      {"unsigned_short", {'u', 2}}, {"int", {'i', 4}},           {"unsigned_int", {'u', 4}},
      {"vtkidtype", {'i', 4}},      {"long", {'i', 8}},          {"unsigned_long", {'u', 8}},
      {"vtktypeint64", {'i', 8}},   {"vtktypeuint64", {'u', 8}}};
  const auto found = types.find(lower_case(name));
  if (found == types.end())
    throw InputError(fmt::format("it has an array of the type \"{}\", which cannot be read",
                                 shortened(name, 30)));
  return {.type = found->second.first, .bytes = found->second.second, .big_endian = true};
}

class LegacyFile {
 public:
  explicit LegacyFile(OpenVtkFile open) : open_(open), words_(open("")) {
    words_.take("\xEF\xBB\xBF");
    if (!words_.take("# vtk")) throw InputError("it is not a VTK file");
    words_.rest_of_line();
    words_.rest_of_line();  // This is its title.
    is_text_ = lower_case(words_.word()) == "ascii";
    const bool has_data_set = lower_case(words_.word()) == "dataset";
    const std::string kind = lower_case(words_.word());
    if (!has_data_set || (kind != "structured_points" && kind != "rectilinear_grid"))
      throw InputError(
          fmt::format("it holds {}, and not structured points or a rectilinear grid; ParaView's "
                      "Resample To Image makes those",
                      has_data_set ? shortened(kind, 30) : "no data set"));
    for (std::string keyword; !(keyword = lower_case(words_.word())).empty();)
      read_section(keyword);
  }

  std::vector<GridHeader> headers() {
    VtkGrid& whole = grid();
    whole.origin = origin_;
    whole.spacing = spacing_;
    whole.times = times_;
    std::vector<GridHeader> all;
    all.reserve(arrays_.size());
    for (const GridHeader& array : arrays_)
      all.push_back(whole.describe(array, array.layout.is_on_points));
    return all;
  }

 private:
  VtkGrid& grid() {
    if (!grid_) throw InputError("it has no DIMENSIONS before its data");
    return *grid_;
  }

  static double finite_number(std::string_view word) {
    const std::optional<double> value = parse_number(word);
    if (value && std::isfinite(*value)) return *value;
    throw InputError(word.empty() ? "it is truncated"
                                  : fmt::format("\"{}\" is no number", shortened(word, 30)));
  }

  static std::int64_t whole_number(std::string_view word) {
    constexpr double beyond_any_grid = 1e9;
    const double value = finite_number(word);
    if (value < 0 || value > beyond_any_grid)
      throw InputError(fmt::format("it claims a count of {}", value));
    return static_cast<std::int64_t>(value);
  }

  std::int64_t count() { return whole_number(words_.word()); }

  glm::dvec3 triple() {
    glm::dvec3 values(0);
    for (int axis = 0; axis < 3; ++axis) values[axis] = finite_number(words_.word());
    return values;
  }

  void read_section(const std::string& keyword) {
    if (keyword == "dimensions") {
      const glm::dvec3 last = triple() - 1.0;
      if (grid_) throw InputError("it has DIMENSIONS twice");
      grid_.emplace(std::vector{0.0, last.x, 0.0, last.y, 0.0, last.z});
    } else if (keyword == "spacing" || keyword == "aspect_ratio") {
      spacing_ = triple();
    } else if (keyword == "origin") {
      origin_ = triple();
    } else if (keyword.substr(1) == "_coordinates" && keyword[0] >= 'x' && keyword[0] <= 'z') {
      read_coordinates(keyword[0] - 'x');
    } else if (keyword == "point_data" || keyword == "cell_data") {
      on_points_ = keyword == "point_data";
      tuples_ = count();
      if (tuples_ != grid().samples(on_points_).volume())
        throw InputError(fmt::format("it has {} samples, where its DIMENSIONS need {}", tuples_,
                                     grid().samples(on_points_).volume()));
    } else if (keyword == "field") {
      words_.word();
      for (std::int64_t arrays = count(); arrays > 0; --arrays) read_field_array();
    } else if (keyword == "metadata") {
      skip_metadata();
    } else {
      read_attribute(keyword);
    }
  }

  void read_coordinates(int axis) {
    if (count() != grid().points.size()[axis])
      throw InputError("its coordinates do not fit its DIMENSIONS");
    const std::string type = words_.word();
    words_.rest_of_line();
    grid().coordinates[axis] = numbers_in(pass_array("", type, grid().points.size()[axis], 1));
  }

  void read_field_array() {
    std::string name = words_.word();
    if (lower_case(name) == "metadata") {
      skip_metadata();
      name = words_.word();
    }
    const std::int64_t components = count();
    const std::int64_t tuples = count();
    const std::string type = words_.word();
    words_.rest_of_line();
    const GridHeader array = pass_array(name, type, tuples, components);
    if (tuples == tuples_) keep(array);
    if (tuples * components != 1 || !is_time_name(name)) return;
    if (std::vector<double> time = numbers_in(array); std::isfinite(time.front()))
      times_ = std::move(time);
  }

  void read_attribute(const std::string& keyword) {
    static const std::map<std::string, int> fixed_components{
        {"vectors", 3}, {"normals", 3}, {"tensors", 9}, {"tensors6", 6}, {"global_ids", 1}};
    const std::string line = words_.rest_of_line();
    std::string_view rest = line;
    const std::string name(take_word(rest));
    const std::string second(take_word(rest));
    const std::string third(take_word(rest));
    const std::string of_colours = is_text_ ? "float" : "unsigned_char";
    if (keyword == "scalars") {
      if (words_.take("lookup_table")) words_.rest_of_line();
      keep(pass_array(name, second, tuples_, third.empty() ? 1 : whole_number(third)));
    } else if (fixed_components.contains(keyword)) {
      keep(pass_array(name, second, tuples_, fixed_components.at(keyword)));
    } else if (keyword == "color_scalars") {
      keep(pass_array(name, of_colours, tuples_, whole_number(second)));
    } else if (keyword == "texture_coordinates") {
      keep(pass_array(name, third, tuples_, whole_number(second)));
    } else if (keyword == "lookup_table") {
      pass_array(name, of_colours, whole_number(second), 4);
    } else {
      throw InputError(
          fmt::format("it is damaged: \"{}\" is no keyword of VTK's", shortened(keyword, 30)));
    }
  }

  void skip_metadata() {
    words_.rest_of_line();
    while (!trimmed(words_.rest_of_line()).empty()) continue;
  }

  /// Moves past the values of an array, and returns where they are.
  GridHeader pass_array(const std::string& name, const std::string& type, std::int64_t tuples,
                        std::int64_t components) {
    using Form = GridHeader::Wrapping::Form;
    GridHeader array{.name = unescaped(name),
                     .channels = static_cast<int>(components),
                     .shape = {tuples, components}};
    array.encoding = is_text_ ? GridHeader::Encoding{.bytes = sizeof(double)} : binary_type(type);
    array.encoding.wrapping = {.form = is_text_ ? Form::ascii : Form::raw,
                               .place = words_.position()};
    array.layout.is_on_points = on_points_;
    if (!is_text_) words_.skip_bytes(end_of_array(array));
    for (std::int64_t left = is_text_ ? tuples * components : 0; left > 0; --left) {
      if (words_.word().empty()) throw InputError("it is truncated");
    }
    return array;
  }

  void keep(const GridHeader& array) {
    if (tuples_ == 0) throw InputError("it has an array before POINT_DATA or CELL_DATA");
    arrays_.push_back(array);
    check_array_count(arrays_.size());
  }

  std::vector<double> numbers_in(const GridHeader& array) const {
    return read_numbers(*unwrap_vtk_array(open_(""), array), array);
  }

  OpenVtkFile open_;
  WordScanner words_;
  bool is_text_ = false;
  std::optional<VtkGrid> grid_;
  glm::dvec3 origin_{0};
  glm::dvec3 spacing_{1};
  std::vector<double> times_;
  bool on_points_ = true;
  std::int64_t tuples_ = 0;  ///< Each array of the present section has this many.
  std::vector<GridHeader> arrays_;
};

}  // namespace

std::vector<GridHeader> read_vtk_legacy_headers(OpenVtkFile open) {
  return LegacyFile(open).headers();
}

}  // namespace billow
