#include "formats/style_file.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "formats/checksummed.hpp"
#include "formats/files.hpp"
#include "formats/text.hpp"
#include "formats/volumes/grid_header.hpp"

namespace billow {
namespace {

constexpr ChecksummedFormat style_format{"BILLOWST", 1, "style"};
constexpr std::size_t largest_style = 1 << 30;
constexpr int widest_exponent = 100;

/// Appends the values as whole multiples of a power of two, with `bits` bits for the largest.
/// Neighbours are alike, so their differences compress well, and better still with all the low
/// bytes before the high ones.
void append_rounded(std::string& bytes, const Array& array, int bits) {
  float top = 0;
  for (const float value : array.values) top = std::max(top, std::abs(value));
  const int exponent = top > 0 ? std::clamp(static_cast<int>(std::ceil(std::log2(top))) - bits,
                                            -widest_exponent, widest_exponent)
                               : 0;
  const std::size_t count = array.values.size();
  std::string planes(2 * count, '\0');
  std::size_t place = 0;
  for (int channel = 0; channel < array.channels; ++channel) {
    long last = 0;
    for (std::size_t i = channel; i < count; i += array.channels, ++place) {
      const long whole = std::lround(std::ldexp(array.values[i], -exponent));
      const long difference = whole - std::exchange(last, whole);
      const long folded = difference >= 0 ? 2 * difference : -2 * difference - 1;
      planes[place] = static_cast<char>(folded % 256);
      planes[count + place] = static_cast<char>(folded / 256);
    }
  }
  const std::string packed = zlib_packed(planes);
  append_number(bytes, static_cast<std::int32_t>(exponent));
  append_number(bytes, static_cast<std::int32_t>(packed.size()));
  bytes += packed;
}

Array read_rounded(ByteStream& stream, std::size_t bytes_in_all, const Grid& grid, int channels) {
  const int exponent = read_count(stream, "exponent", -widest_exponent, widest_exponent);
  std::string packed(read_count(stream, "length of an array", 0, static_cast<int>(bytes_in_all)),
                     0);
  stream.read(packed.data(), packed.size());
  const std::size_t count = grid.cells().volume() * channels;
  check_compression(packed.size(), 2 * count);
  std::vector<Bytef> planes(2 * count);
  uLongf unpacked = planes.size();
  if (uncompress(planes.data(), &unpacked, reinterpret_cast<const Bytef*>(packed.data()),
                 packed.size()) != Z_OK ||
      unpacked != planes.size())
    throw InputError("it is damaged: an array does not unpack to its size");

  Array array(grid, channels);
  std::size_t place = 0;
  for (int channel = 0; channel < channels; ++channel) {
    std::int16_t whole = 0;
    for (std::size_t i = channel; i < count; i += channels, ++place) {
      const int folded = planes[place] + 256 * planes[count + place];
      whole = static_cast<std::int16_t>(whole + (folded % 2 == 0 ? folded / 2 : -folded / 2 - 1));
      array.values[i] = std::ldexp(static_cast<float>(whole), exponent);
    }
  }
  return array;
}

}  // namespace

std::string StyleFile::encode() const {
  constexpr int density_bits = 11;  // The faintest veil that is measured has ten steps or so.
  constexpr int velocity_bits = 8;
  std::string contents;
  append_text(contents, settings);
  append_number(contents, static_cast<std::int32_t>(density.grid.dim()));
  append_number(contents, density.grid.size());
  append_rounded(contents, density, density_bits);
  append_rounded(contents, velocity, velocity_bits);
  return style_format.seal(contents);
}

StyleFile StyleFile::decode(std::string_view bytes) {
  constexpr int longest_side = 4096;
  const std::unique_ptr<ByteStream> stream = bytes_in_memory(style_format.open(bytes));
  StyleFile file{.settings = read_text(*stream)};
  const int dim = read_count(*stream, "dimension", 2, 3);
  ivec3 size;
  for (int axis = 0; axis < 3; ++axis)
    size[axis] = read_count(*stream, "size", 1, axis < dim ? longest_side : 1);
  check_readable_size(size, 1 + dim);
  file.density = read_rounded(*stream, bytes.size(), {dim, size}, 1);
  file.velocity = read_rounded(*stream, bytes.size(), {dim, size}, dim);
  stream->require_end();
  return file;
}

bool is_style_file(const std::filesystem::path& path) {
  std::error_code ignored;
  return lower_case(path.extension().string()) == style_extension &&
         !std::filesystem::is_directory(path, ignored);
}

StyleFile read_style_file(const std::filesystem::path& path) {
  const std::string bytes = read_file(path, largest_style);
  return with_error_context(path.string(), [&] { return StyleFile::decode(bytes); });
}

}  // namespace billow
