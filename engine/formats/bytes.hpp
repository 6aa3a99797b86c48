#pragma once

#include <cstdint>
#include <cstring>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace billow {

/// Bytes that are read from front to back: a file, a gzip stream or a member of a zip archive.
/// Errors are thrown as `InputError`s, to which the caller adds the file's name.
class ByteStream {
 public:
  virtual ~ByteStream() = default;

  std::uint64_t position() const { return position_; }
  /// Throws unless, as far as can be told without reading on, there are `total` bytes in all.
  virtual void require_size(std::uint64_t total) const;

  /// Reads exactly `size` bytes, and throws if fewer are left.
  void read(void* data, std::size_t size);
  std::string read_up_to(std::size_t size);
  /// Skips to the offset `place`, which must not be behind the current position.
  virtual void skip_to(std::uint64_t place);
  /// Throws if any bytes are left, or if a checksum at the end is wrong.
  void require_end();

  /// Reads a little-endian number.
  template <class T>
  T number() {
    T value{};
    read(&value, sizeof value);
    return value;
  }

 protected:
  explicit ByteStream(std::uint64_t size) : size_(size) {}
  /// Returns fewer than `size` only at the end.
  virtual std::size_t fetch(void* data, std::size_t size) = 0;

  std::uint64_t size_;
  std::uint64_t position_ = 0;
};

/// Opens a file, and decompresses it on the fly if it is gzip.
std::unique_ptr<ByteStream> open_bytes(const std::filesystem::path& path);
/// `bytes` must outlive the stream.
std::unique_ptr<ByteStream> bytes_in_memory(std::string_view bytes);
/// This one keeps them.
std::unique_ptr<ByteStream> kept_bytes(std::string bytes);

/// Says that this build lacks the library that `subject` needs. `package` is Debian's name for it.
std::string needs_library(std::string_view subject, std::string_view library,
                          std::string_view package);

/// Throws if `packed` bytes cannot hold `unpacked` ones, or hold suspiciously many.
void check_compression(std::uint64_t packed, std::uint64_t unpacked);
/// These two compress quickly, and differ only in the header.
std::string gzip(std::string_view bytes);
std::string zlib_packed(std::string_view bytes);

/// The little-endian number at `offset`, which the caller has checked to lie within `bytes`.
template <class T>
T number_at(std::string_view bytes, std::size_t offset) {
  T value{};
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

template <class T>
void append_number(std::string& bytes, const T& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

}  // namespace billow
