#include "formats/volumes/vdb_structure.hpp"

#include <fmt/format.h>

#include "core/error.hpp"

namespace billow {

void check_vdb_structure(ByteStream& stream, std::uint64_t size) {
  const auto skip = [&](std::uint64_t bytes) {
    if (stream.position() > size || bytes > size - stream.position()) {
      throw InputError(
          fmt::format("it is truncated or damaged: it claims more than its {} bytes", size));
    }
    stream.skip_to(stream.position() + bytes);
  };
  const auto skip_strings = [&](std::uint64_t count) {
    for (; count > 0; --count) skip(stream.number<std::uint32_t>());
  };
  // Each item is a name, a type and a value.
  const auto skip_metadata = [&] {
    skip_strings(std::uint64_t{3} * stream.number<std::uint32_t>());
  };

  constexpr std::uint32_t oldest_version = 222;
  constexpr std::uint32_t most_grids = 1000;
  if (stream.read_up_to(8) != std::string_view(" BDV\0\0\0\0", 8))
    throw InputError("it is not an OpenVDB file");
  const auto version = stream.number<std::uint32_t>();
  if (version < oldest_version)
    throw InputError(fmt::format("its format, version {}, is too old", version));
  skip(8);  // The library's version.
  const bool has_offsets = stream.number<char>() != 0;
  skip(36);  // A UUID.
  skip_metadata();
  const auto grids = stream.number<std::uint32_t>();
  if (grids > most_grids)
    throw InputError(fmt::format("it claims {} grids; the limit is {}", grids, most_grids));

  for (std::uint32_t grid = 0; grid < grids; ++grid) {
    skip_strings(3);  // The name, the type and the grid whose tree it shares.
    skip(16);         // Where the grid and its voxels begin.
    const auto end = stream.number<std::uint64_t>();
    skip(4);  // The compression.
    skip_metadata();
    skip_strings(1);  // The kind of transform.
    if (!has_offsets) return;
    skip(end - stream.position());
  }
}

}  // namespace billow
