#include "formats/pictures/png.hpp"

#include <libdeflate.h>
#include <zlib.h>

#include <memory>

#include "formats/files.hpp"

// stb's writer needs the whole picture three times over, and libpng cannot use libdeflate, which
// is much faster than zlib.

namespace billow {
namespace {

constexpr int fastest_packing = 1;

std::string big_endian(std::size_t number) {
  std::string bytes;
  for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(number >> shift);
  return bytes;
}

std::string png_chunk(std::string_view type, std::string_view data) {
  std::string chunk = big_endian(data.size()).append(type).append(data);
  return chunk + big_endian(libdeflate_crc32(0, chunk.data() + 4, chunk.size() - 4));
}

std::string png_start(int width, int height, Alpha alpha) {
  const char colour_type = alpha == Alpha::straight ? 6 : 2;
  const std::string eight_bits_not_interlaced{8, colour_type, 0, 0, 0};
  return "\x89PNG\r\n\x1A\n" +
         png_chunk("IHDR", big_endian(width) + big_endian(height) + eight_bits_not_interlaced);
}

std::string png_end() { return png_chunk("IEND", ""); }

/// Appends an RGBA row as its difference from the row above. Trying all five of PNG's filters takes
/// longer than the packing, and gains little on smoke.
template <int Channels>
void append_row(const std::uint8_t* row, const std::uint8_t* above, std::size_t width,
                std::vector<std::uint8_t>& rows) {
  constexpr std::uint8_t from_the_row_above = 2;
  rows.push_back(from_the_row_above);
  rows.resize(rows.size() + Channels * width);
  std::uint8_t* out = rows.data() + rows.size() - Channels * width;
  for (std::size_t x = 0; x < width; ++x) {
    for (int c = 0; c < Channels; ++c)
      out[Channels * x + c] = static_cast<std::uint8_t>(row[4 * x + c] - above[4 * x + c]);
  }
}

}  // namespace

std::string encode_png(const Image& image, Alpha alpha) {
  const auto append = alpha == Alpha::straight ? append_row<4> : append_row<3>;
  const std::vector<std::uint8_t> zeros(std::size_t{4} * image.width);
  std::vector<std::uint8_t> rows;
  rows.reserve(image.rgba.size() + image.height);
  for (int y = 0; y < image.height; ++y)
    append(image.at(0, y), y > 0 ? image.at(0, y - 1) : zeros.data(), image.width, rows);

  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(fastest_packing), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  const std::size_t room = libdeflate_zlib_compress_bound(compressor.get(), rows.size());
  const auto packed = std::make_unique_for_overwrite<char[]>(room);  // NOLINT(*-c-arrays)
  const std::size_t size =
      libdeflate_zlib_compress(compressor.get(), rows.data(), rows.size(), packed.get(), room);
  return png_start(image.width, image.height, alpha) + png_chunk("IDAT", {packed.get(), size}) +
         png_end();
}

void write_png(const std::filesystem::path& path, const Image& image, Alpha alpha) {
  write_file(path, encode_png(image, alpha));
}

void write_png_by_rows(const std::filesystem::path& path, int width, int height,
                       FunctionRef<const std::uint8_t*(int)> row_at) {
  z_stream stream{};
  if (deflateInit(&stream, fastest_packing) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> ending(&stream, deflateEnd);
  write_file_in_parts(path, [&](AppendBytes append) {
    append(png_start(width, height, Alpha::straight));
    std::vector<std::uint8_t> above(std::size_t{4} * width);
    std::vector<std::uint8_t> filtered;
    std::string packed(1 << 16, '\0');
    for (int y = 0; y < height; ++y) {
      const std::uint8_t* row = row_at(y);
      filtered.clear();
      append_row<4>(row, above.data(), width, filtered);
      std::copy_n(row, above.size(), above.begin());
      stream.next_in = filtered.data();
      stream.avail_in = static_cast<uInt>(filtered.size());
      do {
        stream.next_out = reinterpret_cast<Bytef*>(packed.data());
        stream.avail_out = static_cast<uInt>(packed.size());
        deflate(&stream, y + 1 < height ? Z_NO_FLUSH : Z_FINISH);
        const std::size_t size = packed.size() - stream.avail_out;
        if (size > 0) append(png_chunk("IDAT", {packed.data(), size}));
      } while (stream.avail_out == 0);
    }
    append(png_end());
  });
}

void check_whole_png(const std::filesystem::path& path) { require_ending(path, png_end()); }

}  // namespace billow
