#include "formats/volumes/blender_config.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  require(read_blender_config(*bytes_in_memory(bytes)).stored.volume() > 0);
}
