#include "formats/volumes/vtk_xml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "formats/volumes/dense.hpp"
#include "formats/xml.hpp"

namespace billow {
namespace {

using Form = GridHeader::Wrapping::Form;

/// Returns an encoding with only the type and its size, if it is a kind of number.
std::optional<GridHeader::Encoding> number_type(const std::string& name) {
  for (const int bytes : {1, 2, 4, 8}) {
    for (const auto& [prefix, type] : {std::pair{"Int", 'i'}, {"UInt", 'u'}, {"Float", 'f'}}) {
      if (name == fmt::format("{}{}", prefix, 8 * bytes) && (type != 'f' || bytes >= 4))
        return GridHeader::Encoding{.type = type, .bytes = bytes};
    }
  }
  return std::nullopt;
}

class VtiFile {
 public:
  explicit VtiFile(ByteStream& stream) : elements_(read_xml(stream, "AppendedData")) {
    if (root().name != "VTKFile" || root().attribute("type") != "ImageData")
      throw InputError("it is not VTK image data");
    const std::vector<double> whole =
        only("ImageData").numbers("WholeExtent", std::vector<double>(6));
    if (only("Piece").numbers("Extent", whole) != whole)
      throw InputError("it is one piece of a larger image; save the image whole");
    first_point_ = {whole[0], whole[2], whole[4]};
    const glm::dvec3 points = glm::dvec3(whole[1], whole[3], whole[5]) - first_point_ + 1.0;
    if (glm::any(glm::lessThan(points, glm::dvec3(1)))) throw InputError("its extent is empty");
    check_readable_size(glm::max(points - 1.0, 1.0), 1);
    points_ = points;
  }

  std::vector<GridHeader> headers() const {
    constexpr std::size_t most_arrays = 256;
    std::vector<GridHeader> all;
    for (const XmlElement& element : elements_) {
      if (element.name == "DataArray" &&
          (element.parent == "PointData" || element.parent == "CellData"))
        all.push_back(header_of(element));
      if (all.size() > most_arrays)
        throw InputError(fmt::format("it holds more than the limit of {} arrays", most_arrays));
    }
    return all;
  }

 private:
  const XmlElement& root() const { return elements_.front(); }

  const XmlElement& only(std::string_view name) const {
    const auto count = std::ranges::count(elements_, name, &XmlElement::name);
    if (count != 1)
      throw InputError(fmt::format("it has {} {} elements, and must have one", count, name));
    return *std::ranges::find(elements_, name, &XmlElement::name);
  }

  GridHeader header_of(const XmlElement& array) const {
    constexpr double most_components = 64;
    GridHeader header{.name = array.attribute("Name")};
    const double components = array.numbers("NumberOfComponents", {1}).front();
    const std::optional<GridHeader::Encoding> type = number_type(array.attribute("type"));
    if (!type || components < 1 || components > most_components || header.name.starts_with("vtk")) {
      header.kind = GridHeader::Kind::other;
      return header;
    }
    header.layout.is_on_points = array.parent == "PointData";
    const ivec3 size = header.layout.is_on_points ? points_ : glm::max(points_ - 1, 1);
    header.channels = static_cast<int>(components);
    header.shape = {size.z, size.y, size.x, header.channels};
    header.encoding = *type;
    header.encoding.big_endian = root().attribute("byte_order") == "BigEndian";
    header.encoding.wrapping = wrapping_of(array);
    if (header.encoding.wrapping.form == Form::ascii)
      header.encoding = {.wrapping = header.encoding.wrapping};
    describe_axes(size, header);
    header.layout.times = time_value();
    return header;
  }

  /// VTK notes the range of each array, which for this one number saves decoding it.
  std::vector<double> time_value() const {
    for (const XmlElement& array : elements_) {
      if (array.parent != "FieldData" || array.attribute("Name") != "TimeValue") continue;
      const std::string text =
          array.attribute("format") == "ascii" ? array.text_start : array.attribute("RangeMin");
      double time = 0;
      if (std::from_chars(text.data(), text.data() + text.size(), time).ec == std::errc() &&
          std::isfinite(time))
        return {time};
    }
    return {};
  }

  GridHeader::Wrapping wrapping_of(const XmlElement& array) const {
    const std::string format = array.attribute("format");
    if (format == "ascii") return {.form = Form::ascii, .place = array.text_at};
    const std::string compressor = root().attribute("compressor");
    if (!compressor.empty() && compressor != "vtkZLibDataCompressor") {
      throw InputError(
          fmt::format("it is compressed by {}; save it with zlib, or with no compression",
                      shortened(compressor, 40)));
    }
    GridHeader::Wrapping wrapping{
        .form = Form::base64,
        .is_compressed = !compressor.empty(),
        .length_bytes = root().attribute("header_type") == "UInt64" ? 8 : 4,
        .place = array.text_at};
    if (format == "binary") return wrapping;
    if (format != "appended")
      throw InputError(
          fmt::format("an array has the unknown format \"{}\"", shortened(format, 40)));

    constexpr double beyond_any_file = 1e12;
    const XmlElement& appended = only("AppendedData");
    const double offset = array.numbers("offset", {0}).front();
    if (offset < 0 || offset > beyond_any_file) throw InputError("an array's offset is damaged");
    if (appended.attribute("encoding") == "raw") wrapping.form = Form::raw;
    wrapping.place = appended.text_at;
    wrapping.past_underscore = static_cast<std::uint64_t>(offset);
    return wrapping;
  }

  /// A flat image may lie in any plane, whose axes become x and y.
  void describe_axes(ivec3 size, GridHeader& header) const {
    const XmlElement& image = only("ImageData");
    const glm::dvec3 origin = glm::make_vec3(image.numbers("Origin", {0, 0, 0}).data());
    glm::dvec3 spacing = glm::make_vec3(image.numbers("Spacing", {1, 1, 1}).data());
    const glm::dmat3 direction = glm::transpose(
        glm::make_mat3(image.numbers("Direction", {1, 0, 0, 0, 1, 0, 0, 0, 1}).data()));

    std::array<int, 3> order{0, 1, 2};
    std::ranges::sort(order, {}, [&](int axis) { return std::pair(size[axis] == 1, axis); });
    std::string letters = "---";
    for (int place = 0; place < 3 && size[order[place]] > 1; ++place)
      letters[order[place]] = "xyz"[place];
    header.layout.has_world_vectors = true;
    header.layout.axes =
        long_axis_letters(header.shape, std::string(letters.rbegin(), letters.rend()) + 'c');

    // Writers give a flat image any thickness, even none.
    if (size[order[2]] == 1) spacing[order[2]] = spacing[order[0]];
    // A point, and a cell with no thickness, lies at the centre of one of Billow's cells.
    const glm::dvec3 corner = first_point_ - 0.5 * glm::dvec3(glm::equal(size, points_));
    const glm::dmat4 matrix = glm::translate(
        glm::scale(glm::translate(glm::dmat4(1), origin) * glm::dmat4(direction), spacing), corner);
    if (!std::isnormal(static_cast<float>(glm::length(matrix[0]) * glm::length(matrix[1]))) ||
        !std::isnormal(glm::determinant(matrix)))
      throw InputError("its spacing or its direction is damaged");
    header.layout.to_world =
        glm::dmat4(matrix[order[0]], matrix[order[1]], matrix[order[2]], matrix[3]);
  }

  std::vector<XmlElement> elements_;
  glm::dvec3 first_point_{0};
  ivec3 points_{1};
};

}  // namespace

std::vector<GridHeader> read_vti_headers(ByteStream& stream) { return VtiFile(stream).headers(); }

}  // namespace billow
