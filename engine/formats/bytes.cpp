#include "formats/bytes.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <fstream>
#include <system_error>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/parallel.hpp"

namespace billow {
namespace {

static_assert(std::endian::native == std::endian::little,
              "numbers are copied to and from files without swapping bytes");

class MemoryBytes final : public ByteStream {
 public:
  explicit MemoryBytes(std::string_view bytes) : ByteStream(bytes.size()), bytes_(bytes) {}
  explicit MemoryBytes(std::string bytes)
      : ByteStream(bytes.size()), kept_(std::move(bytes)), bytes_(kept_) {}

  void skip_to(std::uint64_t place) override {
    if (place > size_) throw InputError("it is truncated");
    position_ = place;
  }

 private:
  std::size_t fetch(void* data, std::size_t size) override {
    return bytes_.copy(static_cast<char*>(data), size, position_);
  }

  std::string kept_;
  std::string_view bytes_;
};

class FileBytes final : public ByteStream {
 public:
  FileBytes(const std::filesystem::path& path, std::uint64_t size)
      : ByteStream(size), path_(path), file_(gzopen(path.c_str(), "rbe"), &gzclose) {
    if (!file_) throw InputError(std::generic_category().message(errno));
  }

  void require_size(std::uint64_t total) const override {
    if (gzdirect(file_.get()) != 0) {
      ByteStream::require_size(total);
      return;
    }
    check_compression(size_, total);
    // The last four bytes of gzip are the low bits of the unpacked size.
    std::uint32_t stated = 0;
    std::ifstream(path_, std::ios::binary)
        .seekg(-4, std::ios::end)
        .read(reinterpret_cast<char*>(&stated), 4);
    if (stated == static_cast<std::uint32_t>(total)) return;
    throw InputError(fmt::format(
        "it is truncated or damaged: it does not unpack to the {} bytes that its header claims",
        total));
  }

  void skip_to(std::uint64_t place) override {
    // Seeking throws away what zlib has buffered, so it only pays for a long way.
    constexpr std::uint64_t long_way = 8192;
    if (place >= position_ && place - position_ < long_way) {
      ByteStream::skip_to(place);
      return;
    }
    if (gzseek(file_.get(), static_cast<z_off_t>(place), SEEK_SET) < 0)
      throw InputError("it is truncated");
    position_ = place;
  }

 private:
  std::size_t fetch(void* data, std::size_t size) override {
    const std::size_t count = gzfread(data, 1, size, file_.get());
    int error = Z_OK;
    gzerror(file_.get(), &error);
    if (error == Z_ERRNO) throw InputError(std::generic_category().message(errno));
    if (error == Z_BUF_ERROR) throw InputError("it is truncated");
    if (error != Z_OK) throw InputError("its compressed data are damaged");
    return count;
  }

  std::filesystem::path path_;
  std::unique_ptr<gzFile_s, decltype(&gzclose)> file_;
};

std::string deflated(std::string_view bytes, int window_bits) {
  constexpr int memory_level = 8;  // This is zlib's default.
  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, window_bits, memory_level,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  // zlib does not write to its input.
  stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

}  // namespace

void ByteStream::require_size(std::uint64_t total) const {
  if (total == size_) return;
  throw InputError(fmt::format("it is {}: its header claims {} bytes and there are {}",
                               total > size_ ? "truncated" : "too long", total, size_));
}

void ByteStream::read(void* data, std::size_t size) {
  const std::size_t count = fetch(data, size);
  position_ += count;
  if (count < size) throw InputError("it is truncated");
}

std::string ByteStream::read_up_to(std::size_t size) {
  std::string bytes(size, '\0');
  bytes.resize(fetch(bytes.data(), size));
  position_ += bytes.size();
  return bytes;
}

void ByteStream::skip_to(std::uint64_t place) {
  std::array<char, 4096> block{};
  while (position_ < place) {
    throw_if_stopped();
    read(block.data(), std::min<std::uint64_t>(block.size(), place - position_));
  }
}

void ByteStream::require_end() {
  if (!read_up_to(1).empty()) throw InputError("it holds more data than its header claims");
}

std::unique_ptr<ByteStream> open_bytes(const std::filesystem::path& path) {
  std::error_code error;
  const std::uint64_t size = std::filesystem::file_size(path, error);
  if (error) throw InputError(error.message());
  if (size == 0) throw InputError("it is empty");
  return std::make_unique<FileBytes>(path, size);
}

std::unique_ptr<ByteStream> bytes_in_memory(std::string_view bytes) {
  return std::make_unique<MemoryBytes>(bytes);
}

std::unique_ptr<ByteStream> kept_bytes(std::string bytes) {
  return std::make_unique<MemoryBytes>(std::move(bytes));
}

std::string needs_library(std::string_view subject, std::string_view library,
                          std::string_view package) {
  return fmt::format("{} needs {}, which this build of Billow lacks; install {} and build it again",
                     subject, library, package);
}

void check_compression(std::uint64_t packed, std::uint64_t unpacked) {
  constexpr std::uint64_t best_of_deflate = 1032;
  constexpr std::uint64_t suspicious_ratio = 200;
  constexpr std::uint64_t harmless_bytes = 500'000'000;
  const bool is_impossible = unpacked / best_of_deflate > packed;
  if (!is_impossible && (unpacked <= harmless_bytes || unpacked / suspicious_ratio <= packed))
    return;
  throw InputError(fmt::format("{} bytes claim to unpack to {}; it is {}", packed,
                               describe_bytes(static_cast<double>(unpacked)),
                               is_impossible ? "truncated or damaged" : "taken for a zip bomb"));
}

std::string zlib_packed(std::string_view bytes) { return deflated(bytes, MAX_WBITS); }

std::string gzip(std::string_view bytes) {
  constexpr int with_gzip_header = 16;
  return deflated(bytes, MAX_WBITS + with_gzip_header);
}

}  // namespace billow
