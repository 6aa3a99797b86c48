#include "formats/checksummed.hpp"

#include <Imath/half.h>
#include <fmt/format.h>
#include <zlib.h>

#include "core/error.hpp"

namespace billow {

std::string ChecksummedFormat::header() const {
  std::string bytes(magic);
  append_number(bytes, version);
  return bytes;
}

std::string ChecksummedFormat::seal(std::string_view contents) const {
  std::string bytes = header().append(contents);
  append_number(bytes, checksum_of(bytes));
  return bytes;
}

void ChecksummedFormat::require_header(std::string_view bytes) const {
  if (!bytes.starts_with(magic)) throw InputError(fmt::format("it is not a Billow {}", name));
  if (bytes.size() < header_size) throw InputError("it is truncated");
  if (const auto found = number_at<std::uint32_t>(bytes, magic.size()); found != version) {
    throw InputError(fmt::format("it is a {} of version {}, and this Billow reads version {}", name,
                                 found, version));
  }
}

std::string_view ChecksummedFormat::open(std::string_view sealed) const {
  require_header(sealed);
  const std::size_t end = sealed.size() - sizeof(std::uint32_t);
  if (end < header_size || checksum_in(sealed) != checksum_of(sealed.substr(0, end)))
    throw InputError("it is damaged or truncated: its checksum is wrong");
  return sealed.substr(header_size, end - header_size);
}

std::uint32_t checksum_of(std::string_view bytes) {
  return static_cast<std::uint32_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

int read_count(ByteStream& stream, std::string_view what, int least, int most) {
  const auto count = stream.number<std::int32_t>();
  if (count >= least && count <= most) return count;
  throw InputError(
      fmt::format("its {} is {}, outside the limits of {} to {}", what, count, least, most));
}

void append_text(std::string& bytes, std::string_view text) {
  append_number(bytes, static_cast<std::int32_t>(text.size()));
  bytes += text;
}

std::string read_text(ByteStream& stream) {
  constexpr int max_length = 16 << 20;
  std::string text(read_count(stream, "length of text", 0, max_length), '\0');
  stream.read(text.data(), text.size());
  return text;
}

void append_halves(std::string& bytes, std::span<const float> values) {
  for (const float value : values) append_number(bytes, Imath::half(value).bits());
}

std::vector<float> read_halves(ByteStream& stream, std::size_t count) {
  std::vector<Imath::half> halves(count);
  stream.read(halves.data(), count * sizeof(Imath::half));
  for (const Imath::half value : halves) {
    if (!value.isFinite()) throw InputError("it holds a number that is not finite");
  }
  return {halves.begin(), halves.end()};
}

}  // namespace billow
