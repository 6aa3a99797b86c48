#include "formats/volumes/uni.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "formats/files.hpp"
#include "formats/volumes/blender_config.hpp"
#include "formats/volumes/dense.hpp"

namespace billow {
namespace {

constexpr std::size_t uni_header_size = 292;

enum UniType : std::uint8_t {
  uni_real = 1,
  uni_vec3 = 4,
  uni_mac = 8,
  uni_level_set = 16,
  uni_flags = 32
};
enum UniElement : std::uint8_t { uni_int, uni_float, uni_vector };

}  // namespace

GridHeader read_uni_header(ByteStream& stream) {
  const std::string bytes = stream.read_up_to(uni_header_size);
  // The older header has the same size, and the same fields as far as they matter here.
  if (!bytes.starts_with("MNT3") && !bytes.starts_with("MNT2")) {
    if (is_blender_config(bytes)) {
      throw InputError(
          "it is a Blender config file, which holds no grid; give the cache's folder instead");
    }
    throw InputError("it is not a mantaflow grid of the form MNT2 or MNT3");
  }
  if (bytes.size() < uni_header_size) throw InputError("it is truncated");

  // These are byte offsets in the header.
  constexpr std::size_t size_at = 4;
  constexpr std::size_t type_at = 16;
  constexpr std::size_t element_at = 20;
  constexpr std::size_t element_bytes_at = 24;
  const auto size = number_at<ivec3>(bytes, size_at);
  const auto type = number_at<std::int32_t>(bytes, type_at);
  const auto element = number_at<std::int32_t>(bytes, element_at);
  const auto element_bytes = number_at<std::int32_t>(bytes, element_bytes_at);
  const int channels = element == uni_vector ? 3 : 1;
  const bool is_known = element >= uni_int && element <= uni_vector &&
                        (element_bytes == 4 * channels || element_bytes == 8 * channels);
  if (!is_known || std::min({size.x, size.y, size.z}) < 1) {
    throw InputError(fmt::format("its header is damaged: {}×{}×{} elements of type {} and {} bytes",
                                 size.x, size.y, size.z, element, element_bytes));
  }
  check_readable_size(size, channels);

  GridHeader header{.is_staggered = (type & uni_mac) != 0,
                    .channels = channels,
                    .shape = {size.z, size.y, size.x, channels},
                    .encoding = {.type = element == uni_int ? 'i' : 'f',
                                 .bytes = element_bytes / channels,
                                 .start = uni_header_size}};
  if ((type & uni_level_set) != 0) header.kind = GridHeader::Kind::level_set;
  if ((type & uni_flags) != 0) header.kind = GridHeader::Kind::flags;
  stream.require_size(end_of_array(header));
  return header;
}

void write_uni(const std::filesystem::path& path, const Array& array) {
  constexpr std::int32_t staggered_vectors = uni_mac | uni_vec3;
  const bool is_vector = array.channels > 1;
  std::string bytes = "MNT3";
  append_number(bytes, array.grid.size());
  append_number(
      bytes, is_vector ? ivec3(staggered_vectors, uni_vector, 12) : ivec3(uni_real, uni_float, 4));
  bytes += "Billow";
  bytes.resize(uni_header_size);
  if (array.channels == 2) {
    for (std::size_t i = 0; i < array.values.size(); i += 2) {
      append_number(bytes, vec3(array.values[i], array.values[i + 1], 0));
    }
  } else {
    bytes += array.bytes();
  }
  write_file(path, gzip(bytes));
}

}  // namespace billow
