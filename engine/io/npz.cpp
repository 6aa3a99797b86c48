#include "io/npz.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <bit>
#include <memory>
#include <tuple>

namespace billow {
namespace {

static_assert(std::endian::native == std::endian::little, "arrays are written as '<f4'");

std::string npy_header(const Array& array) {
  std::string shape;
  for (int axis = array.grid.dim() - 1; axis >= 0; --axis) {
    shape += fmt::format("{}, ", array.grid.size()[axis]);
  }
  if (array.channels > 1) shape += fmt::format("{}, ", array.channels);
  // Version 1.0: a magic string, the length of the rest, and a dict padded to a multiple of 64.
  std::string header("\x93NUMPY\x01\x00\x76\x00", 10);
  header += fmt::format("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}), }}", shape);
  header.resize(127, ' ');
  return header + '\n';
}

zip_buffer_fragment_t fragment(const void* data, std::size_t size) {
  return {static_cast<zip_uint8_t*>(const_cast<void*>(data)), size};  // libzip only reads it.
}

}  // namespace

void write_npz(const std::filesystem::path& path, std::span<const NamedArray> arrays) {
  const auto fail = [&](const char* cause) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), cause));
  };
  // libzip writes to a temporary file when the archive is closed, and then renames it.
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr), &zip_discard);
  if (!archive) fail("it cannot be opened");

  std::vector<std::string> headers;
  headers.reserve(arrays.size());
  for (const auto& [name, array] : arrays) {
    const std::string& header = headers.emplace_back(npy_header(array));
    const std::array parts{fragment(header.data(), header.size()),
                           fragment(array.values.data(), array.values.size() * sizeof(float))};
    zip_source_t* source = zip_source_buffer_fragment(archive.get(), parts.data(), parts.size(), 0);
    const zip_int64_t entry = zip_file_add(archive.get(), (name + ".npy").c_str(), source, 0);
    if (entry < 0) {
      zip_source_free(source);
      fail(zip_strerror(archive.get()));
    }
    // Deflate removes empty space quickly, but spends seconds to take a tenth off dense floats.
    const auto zeros = std::count(array.values.begin(), array.values.end(), 0.0F);
    const bool sparse = zeros > std::ssize(array.values) / 4;
    zip_set_file_compression(archive.get(), entry, sparse ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 1);
    // A fixed date (1980-01-01), so that equal arrays give equal files.
    zip_file_set_dostime(archive.get(), entry, 0, 0x21, 0);
  }
  if (zip_close(archive.get()) != 0) fail(zip_strerror(archive.get()));
  std::ignore = archive.release();  // Closing has freed it.
}

}  // namespace billow
