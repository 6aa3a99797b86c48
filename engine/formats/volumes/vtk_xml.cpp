#include "formats/volumes/vtk_xml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <glm/gtc/type_ptr.hpp>
#include <span>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "formats/volumes/coordinates.hpp"
#include "formats/volumes/dense.hpp"
#include "formats/volumes/vtk_encodings.hpp"
#include "formats/volumes/vtk_grid.hpp"
#include "formats/xml.hpp"

namespace billow {
namespace {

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

/// The tags of one file.
class VtkDocument {
 public:
  VtkDocument(OpenVtkFile open, std::string source)
      : open_(open),
        source_(std::move(source)),
        elements_(read_xml(*open(source_), "AppendedData")) {
    const std::string kind = type().substr(lists_pieces() ? 1 : 0);
    if (root().name != "VTKFile" || (kind != "ImageData" && kind != "RectilinearGrid"))
      throw InputError("it is not VTK image data, nor a rectilinear grid");
  }

  const std::string& source() const { return source_; }
  const std::vector<XmlElement>& elements() const { return elements_; }
  bool lists_pieces() const { return type().starts_with('P'); }
  bool is_rectilinear() const { return type().ends_with("Grid"); }
  const XmlElement& data_set() const { return only(type()); }
  std::vector<double> extent() const {
    return data_set().numbers("WholeExtent", std::vector<double>(6));
  }

  /// Returns an array's name, its components and its encoding.
  GridHeader header_of(const XmlElement& array) const {
    GridHeader header{.name = array.attribute("Name"), .kind = GridHeader::Kind::other};
    const std::optional<GridHeader::Encoding> type = number_type(array.attribute("type"));
    if (!type) return header;
    header.kind = GridHeader::Kind::values;
    header.channels = static_cast<int>(std::clamp<double>(
        array.numbers("NumberOfComponents", {1}).front(), 0, VtkGrid::most_components + 1));
    header.encoding = *type;
    header.encoding.big_endian = root().attribute("byte_order") == "BigEndian";
    header.encoding.wrapping = wrapping_of(array);
    if (header.encoding.wrapping.form == Form::ascii)
      header.encoding = {.bytes = sizeof(double), .wrapping = header.encoding.wrapping};
    return header;
  }

  std::unique_ptr<ByteStream> open(const GridHeader& array) const {
    return unwrap_vtk_array(open_(source_), array);
  }

  std::vector<double> numbers_in(const XmlElement& array, int count) const {
    GridHeader header = header_of(array);
    header.shape = {count};
    if (header.kind == GridHeader::Kind::other) throw InputError("its coordinates are no numbers");
    return read_numbers(*open(header), header);
  }

  std::vector<double> time() const {
    for (const XmlElement& array : elements_) {
      const std::string name = array.attribute("Name");
      if (array.parent != "FieldData" || !is_time_name(name) ||
          !number_type(array.attribute("type")) || array.numbers("NumberOfTuples", {1})[0] != 1)
        continue;
      if (std::vector<double> time = numbers_in(array, 1); std::isfinite(time.front())) return time;
    }
    return {};
  }

 private:
  using Form = GridHeader::Wrapping::Form;

  const XmlElement& root() const { return elements_.front(); }
  std::string type() const { return root().attribute("type"); }

  const XmlElement& only(std::string_view name) const {
    const auto count = std::ranges::count(elements_, name, &XmlElement::name);
    if (count != 1)
      throw InputError(fmt::format("it has {} {} elements, and must have one", count, name));
    return *std::ranges::find(elements_, name, &XmlElement::name);
  }

  GridHeader::Wrapping::Compression compression() const {
    using enum GridHeader::Wrapping::Compression;
    const std::string compressor = root().attribute("compressor");
    if (compressor.empty()) return none;
    if (compressor == "vtkZLibDataCompressor") return zlib;
    if (compressor == "vtkLZ4DataCompressor") return lz4;
    throw InputError(fmt::format("it is compressed by {}; save it with zlib, LZ4 or no compression",
                                 shortened(compressor, 40)));
  }

  GridHeader::Wrapping wrapping_of(const XmlElement& array) const {
    const std::string format = array.attribute("format");
    if (format == "ascii") return {.form = Form::ascii, .place = array.text_at};
    GridHeader::Wrapping wrapping{
        .form = Form::base64,
        .compression = compression(),
        .length_bytes = root().attribute("header_type") == "UInt64" ? 8 : 4,
        .place = array.text_at};
    if (format == "binary") return wrapping;
    if (format != "appended")
      throw InputError(
          fmt::format("an array has the unknown format \"{}\"", shortened(format, 40)));

    constexpr double beyond_any_file = 1e12;
    const XmlElement& appended = elements_.back();
    if (appended.name != "AppendedData") throw InputError("it has no appended data");
    const double offset = array.numbers("offset", {0}).front();
    if (offset < 0 || offset > beyond_any_file) throw InputError("an array's offset is damaged");
    if (appended.attribute("encoding") == "raw") wrapping.form = Form::raw;
    wrapping.place = appended.text_at;
    wrapping.past_underscore = static_cast<std::uint64_t>(offset);
    return wrapping;
  }

  OpenVtkFile open_;
  std::string source_;
  std::vector<XmlElement> elements_;
};

/// A box of the grid with arrays of its own.
struct VtkPiece {
  std::shared_ptr<const VtkDocument> document;
  VtkGrid grid;
  std::vector<const XmlElement*> arrays;

  /// Runs `action`, whose errors name the piece's file.
  template <class Action>
  auto with_its_name(const Action& action) const {
    return document->source().empty() ? action() : with_error_context(document->source(), action);
  }
};

class VtkDataSet {
 public:
  explicit VtkDataSet(OpenVtkFile open)
      : main_(std::make_shared<const VtkDocument>(open, "")), grid_(main_->extent()) {
    constexpr std::size_t most_pieces = 4096;
    if (std::ranges::count(main_->elements(), "Piece", &XmlElement::name) >
        std::ptrdiff_t{most_pieces})
      throw InputError(fmt::format("it has more than the limit of {} pieces", most_pieces));
    if (!main_->lists_pieces()) add_pieces_of(main_);
    for (const XmlElement& element : main_->elements()) {
      if (!main_->lists_pieces() || element.name != "Piece") continue;
      const std::string source = element.attribute("Source");
      if (source.empty()) throw InputError("one of its pieces names no file");
      with_error_context(source,
                         [&] { add_pieces_of(std::make_shared<const VtkDocument>(open, source)); });
    }
    if (pieces_.empty()) throw InputError("it has no piece");
    if (is_one_piece() && pieces_.front().grid.points != grid_.points)
      throw InputError(
          "it is one piece of a larger grid; name the .pvti or .pvtr file that lists them all");
  }

  std::vector<GridHeader> headers() {
    place_grid();
    const VtkPiece& first = pieces_.front();
    check_array_count(first.arrays.size());
    std::vector<GridHeader> all;
    for (const XmlElement* array : first.arrays) {
      if (array->parent != "PointData" && array->parent != "CellData") continue;
      const GridHeader own = first.with_its_name([&] { return first.document->header_of(*array); });
      all.push_back(grid_.describe(own, array->parent == "PointData"));
      if (!is_one_piece()) all.back().encoding = {.wrapping = {.is_in_pieces = true}};
    }
    return all;
  }

  /// Returns an array as floats. Neighbours share their points, and may have ghost cells.
  std::string joined(const GridHeader& header) const {
    const bool on_points = header.layout.is_on_points;
    const Box whole = grid_.samples(on_points);
    check_readable_size(whole.size(), header.channels);
    double covered = 0;
    for (const VtkPiece& piece : pieces_)
      covered += static_cast<double>(piece.grid.samples(on_points).clipped(whole).volume());
    if (covered < static_cast<double>(whole.volume())) throw InputError("its pieces leave a gap");
    Array all(Grid(3, whole.size()), header.channels);
    std::vector<bool> is_filled(whole.volume());
    for (const VtkPiece& piece : pieces_) {
      const Box box = piece.grid.samples(on_points);
      const Array part = piece.with_its_name([&] { return array_in(piece, header); });
      for_each_cell(box.clipped(whole), [&](ivec3 cell) {
        std::copy_n(part.at(cell - box.lo), all.channels, all.at(cell - whole.lo));
        is_filled[all.index(cell - whole.lo) / all.channels] = true;
      });
    }
    if (std::count(is_filled.begin(), is_filled.end(), false) > 0)
      throw InputError("its pieces leave a gap");
    return std::string(all.bytes());
  }

 private:
  bool is_one_piece() const { return !main_->lists_pieces() && pieces_.size() == 1; }

  void add_pieces_of(const std::shared_ptr<const VtkDocument>& document) {
    if (document->lists_pieces()) throw InputError("a piece cannot list other pieces");
    const std::size_t before = pieces_.size();
    const std::vector<double> whole = document->extent();
    for (const XmlElement& element : document->elements()) {
      if (element.name == "Piece")
        pieces_.push_back({document, VtkGrid(element.numbers("Extent", whole))});
      if (element.name == "DataArray" && pieces_.size() > before)
        pieces_.back().arrays.push_back(&element);
    }
  }

  void place_grid() {
    grid_.times = main_->time();
    const VtkPiece& first = pieces_.front();
    if (grid_.times.empty() && first.document != main_)
      grid_.times = first.with_its_name([&] { return first.document->time(); });
    if (main_->is_rectilinear()) {
      for (const VtkPiece& piece : pieces_)
        piece.with_its_name([&] { take_coordinates_of(piece); });
      return;
    }
    const XmlElement& image = main_->data_set();
    grid_.origin = glm::make_vec3(image.numbers("Origin", {0, 0, 0}).data());
    grid_.spacing = glm::make_vec3(image.numbers("Spacing", {1, 1, 1}).data());
    grid_.direction = glm::transpose(
        glm::make_mat3(image.numbers("Direction", {1, 0, 0, 0, 1, 0, 0, 0, 1}).data()));
  }

  void take_coordinates_of(const VtkPiece& piece) {
    const Box& own = piece.grid.points;
    const Box shared = own.clipped(grid_.points);
    int axis = 0;
    for (const XmlElement* array : piece.arrays) {
      if (array->parent != "Coordinates" || axis == 3) continue;
      const std::vector<double> row = piece.document->numbers_in(*array, own.size()[axis]);
      std::vector<double>& whole = grid_.coordinates[axis];
      whole.resize(grid_.points.size()[axis], std::nan(""));
      for (int i = shared.lo[axis]; i < shared.hi[axis]; ++i)
        whole[i - grid_.points.lo[axis]] = row[i - own.lo[axis]];
      ++axis;
    }
    if (axis < 3) throw InputError("it lacks its coordinates");
  }

  static Array array_in(const VtkPiece& piece, const GridHeader& whole) {
    const bool on_points = whole.layout.is_on_points;
    for (const XmlElement* array : piece.arrays) {
      if (array->parent != (on_points ? "PointData" : "CellData") ||
          array->attribute("Name") != whole.name)
        continue;
      GridHeader header = piece.document->header_of(*array);
      if (header.channels != whole.channels) break;
      const ivec3 size = piece.grid.samples(on_points).size();
      check_readable_size(size, header.channels);
      header.shape = {size.z, size.y, size.x, header.channels};
      const std::unique_ptr<ByteStream> stream = piece.document->open(header);
      Array part(Grid(3, size), header.channels);
      read_dense(*stream, header, {long_axis_letters(header.shape, "zyxc")}, 0, part);
      return part;
    }
    throw InputError(
        fmt::format("a piece has no array {} like that of the first", shortened(whole.name, 60)));
  }

  std::shared_ptr<const VtkDocument> main_;
  VtkGrid grid_;
  std::vector<VtkPiece> pieces_;
};

}  // namespace

std::vector<GridHeader> read_vtk_xml_headers(OpenVtkFile open) {
  return VtkDataSet(open).headers();
}

std::unique_ptr<ByteStream> open_vtk_xml_array(OpenVtkFile open, const GridHeader& header) {
  if (header.encoding.wrapping.is_in_pieces) return kept_bytes(VtkDataSet(open).joined(header));
  return unwrap_vtk_array(open(""), header);
}

}  // namespace billow
