#include "formats/volumes/pvd.hpp"

#include <algorithm>

#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  require(std::ranges::is_sorted(read_pvd(*bytes_in_memory(bytes)), {}, &TimedFile::time));
}
