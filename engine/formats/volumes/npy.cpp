#include "formats/volumes/npy.hpp"

#include <fmt/format.h>

#include <charconv>

#include "core/error.hpp"
#include "formats/files.hpp"
#include "formats/volumes/dense.hpp"

namespace billow {
namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";

std::string_view without_spaces(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(' '), text.size()));
}

/// The rest of a Python dict literal, from the value of `key` on. The fields of a structured type
/// are nested deeper, and may have any name.
std::string_view from_value(std::string_view dict, std::string_view key) {
  int depth = 0;
  for (std::size_t i = 0; i < dict.size(); ++i) {
    if (dict[i] == '[' || dict[i] == '(' || dict[i] == '{') ++depth;
    if (dict[i] == ']' || dict[i] == ')' || dict[i] == '}') --depth;
    if (dict[i] != '\'' && dict[i] != '"') continue;
    const std::size_t start = i + 1;
    i = dict.find(dict[i], start);
    if (i == std::string_view::npos) break;
    const std::string_view rest = without_spaces(dict.substr(i + 1));
    if (depth == 1 && dict.substr(start, i - start) == key && rest.starts_with(':'))
      return without_spaces(rest.substr(1));
  }
  throw InputError(fmt::format("its header has no {}", key));
}

std::vector<std::int64_t> parse_shape(std::string_view text) {
  constexpr std::size_t most_axes = 32;
  std::vector<std::int64_t> shape;
  while (text.starts_with(shape.empty() ? '(' : ',') && shape.size() < most_axes) {
    text = without_spaces(text.substr(1));
    std::int64_t length = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), length);
    if (error != std::errc() || length < 0) break;
    shape.push_back(length);
    text = without_spaces({end, text.end()});
    if (text.starts_with('L')) text.remove_prefix(1);  // Python 2's long.
  }
  if (!text.starts_with(')')) throw InputError("its header has a damaged shape");
  return shape;
}

/// Parses a NumPy type string such as '<f4'.
std::optional<GridHeader::Encoding> parse_type(std::string_view text) {
  if (text.size() < 5 || (text[0] != '\'' && text[0] != '"') || text[4] != text[0])
    return std::nullopt;
  const auto is_one_of = [](char c, std::string_view set) {
    return set.find(c) != std::string_view::npos;
  };
  if (!is_one_of(text[2], "fiub") || !is_one_of(text[3], text[2] == 'f' ? "248" : "1248"))
    return std::nullopt;
  return GridHeader::Encoding{
      .type = text[2], .bytes = text[3] - '0', .big_endian = text[1] == '>'};
}

std::string read_dict(ByteStream& stream) {
  constexpr std::uint32_t longest_header = 65535;
  if (stream.read_up_to(npy_magic.size()) != npy_magic) throw InputError("it is not a NumPy array");
  const int version = stream.number<std::uint16_t>() & 0xFF;
  if (version < 1 || version > 3)
    throw InputError(fmt::format("its version, {}, is unknown", version));
  const std::uint32_t length =
      version == 1 ? stream.number<std::uint16_t>() : stream.number<std::uint32_t>();
  if (length > longest_header)
    throw InputError(fmt::format("its header claims to be {} bytes long", length));
  std::string dict(length, '\0');
  stream.read(dict.data(), length);
  return dict;
}

}  // namespace

std::vector<std::string> read_npy_words(ByteStream& stream) {
  constexpr int most = 64;  // This limits both the words and their letters.
  const std::string dict = read_dict(stream);
  const std::vector<std::int64_t> shape = parse_shape(from_value(dict, "shape"));
  const std::string_view type = from_value(dict, "descr");
  const std::int64_t count = shape.empty() ? 1 : shape.front();
  int letters = 0;
  if (type.starts_with("'<U")) std::from_chars(type.begin() + 3, type.end(), letters);
  if (shape.size() > 1 || count > most || letters < 1 || letters > most) return {};

  std::vector<std::string> words(count);
  for (std::string& word : words) {
    for (int i = 0; i < letters; ++i) {
      const auto letter = stream.number<std::uint32_t>();
      if (letter != 0) word += letter < 128 ? static_cast<char>(letter) : '?';
    }
  }
  return words;
}

GridHeader read_npy_header(ByteStream& stream) {
  const std::string dict = read_dict(stream);

  GridHeader header{.shape = parse_shape(from_value(dict, "shape"))};
  const std::optional<GridHeader::Encoding> encoding = parse_type(from_value(dict, "descr"));
  if (!encoding || std::count(header.shape.begin(), header.shape.end(), 0) > 0) {
    header.kind = GridHeader::Kind::other;
    return header;
  }
  header.encoding = *encoding;
  header.encoding.fortran_order = from_value(dict, "fortran_order").starts_with("True");
  header.encoding.start = stream.position();
  stream.require_size(end_of_array(header));
  return header;
}

std::string npy_header(const Array& array) {
  std::string shape;
  for (int axis = array.grid.dim() - 1; axis >= 0; --axis) {
    shape += fmt::format("{}, ", array.grid.size()[axis]);
  }
  if (array.channels > 1) shape += fmt::format("{}, ", array.channels);

  // Version 1.0: the magic string, the length of the rest, and a dict padded to a multiple of 64.
  constexpr std::size_t header_size = 128;
  std::string header = std::string(npy_magic) + std::string("\x01\x00\x76\x00", 4);
  header += fmt::format("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}), }}", shape);
  header.resize(header_size - 1, ' ');
  return header + '\n';
}

void write_npy(const std::filesystem::path& path, const Array& array) {
  write_file(path, npy_header(array).append(array.bytes()));
}

}  // namespace billow
