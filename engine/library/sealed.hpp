#pragma once

#include <span>
#include <vector>

#include "io/bytes.hpp"

// The parts that files of weights and of libraries share. All numbers are little-endian.
namespace billow {

/// Bytes between a header, which is eight letters and a version, and a CRC-32.
struct SealedFormat {
  static constexpr std::size_t header_size = 12;

  std::string_view letters;
  std::uint32_t version;
  std::string_view name;

  std::string header() const;
  std::string seal(std::string_view contents) const;
  static std::uint32_t checksum_in(std::string_view sealed) {
    return number_at<std::uint32_t>(sealed, sealed.size() - sizeof(std::uint32_t));
  }
  /// These throw `InputError`.
  void require_header(std::string_view bytes) const;
  std::string_view open(std::string_view sealed) const;
};

std::uint32_t checksum_of(std::string_view bytes);

/// A number from `least` to `most`, or an `InputError` that names `what`.
int read_count(ByteStream& stream, std::string_view what, int least, int most);

void append_text(std::string& bytes, std::string_view text);
std::string read_text(ByteStream& stream);

/// As half floats.
void append_halves(std::string& bytes, std::span<const float> values);
std::vector<float> read_halves(ByteStream& stream, std::size_t count);

}  // namespace billow
