#pragma once

#include <span>
#include <vector>

#include "formats/bytes.hpp"

// The encoding that weights, patch libraries and style files share. All numbers are little-endian.
namespace billow {

/// A checksummed block: a magic string of eight letters, a version, the contents and a CRC-32.
struct ChecksummedFormat {
  static constexpr std::size_t header_size = 12;

  std::string_view magic;
  std::uint32_t version;
  std::string_view name;

  std::string header() const;
  std::string seal(std::string_view contents) const;
  static std::uint32_t checksum_in(std::string_view sealed) {
    return number_at<std::uint32_t>(sealed, sealed.size() - sizeof(std::uint32_t));
  }
  /// Throws `InputError` unless `bytes` begin with this format's header.
  void require_header(std::string_view bytes) const;
  /// Returns the contents. Throws `InputError` if the header or the checksum is wrong.
  std::string_view open(std::string_view sealed) const;
};

std::uint32_t checksum_of(std::string_view bytes);

/// Reads a number, and throws an `InputError` that names `what` unless it is from `least` to
/// `most`.
int read_count(ByteStream& stream, std::string_view what, int least, int most);

void append_text(std::string& bytes, std::string_view text);
std::string read_text(ByteStream& stream);

/// Appends `values` as 16-bit floats.
void append_halves(std::string& bytes, std::span<const float> values);
std::vector<float> read_halves(ByteStream& stream, std::size_t count);

}  // namespace billow
