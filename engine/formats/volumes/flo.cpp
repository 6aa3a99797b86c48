#include "formats/volumes/flo.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"

namespace billow {

Array read_flo(ByteStream& stream) {
  if (stream.read_up_to(4) != "PIEH") throw InputError("it is not a Middlebury .flo file");
  const ivec3 size(stream.number<glm::ivec2>(), 1);
  if (size.x < 1 || size.y < 1)
    throw InputError(fmt::format("it claims {}×{} pixels", size.x, size.y));
  check_readable_size(size, 2);
  stream.require_size(stream.position() + sizeof(glm::vec2) * size.x * size.y);

  Array motion(Grid(2, size), 2);
  for (int y = size.y - 1; y >= 0; --y)
    stream.read(motion.at({0, y, 0}), sizeof(glm::vec2) * size.x);
  for (std::size_t i = 0; i < motion.values.size(); ++i) {
    float& value = motion.values[i];
    value = std::abs(value) <= Grid::longest_side ? (i % 2 == 0 ? value : -value) : 0;
  }
  return motion;
}

Array read_flo(const std::filesystem::path& path) {
  return with_error_context(path.string(), [&] { return read_flo(*open_bytes(path)); });
}

}  // namespace billow
