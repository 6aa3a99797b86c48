#include "formats/volumes/vdb_structure.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  check_vdb_structure(*bytes_in_memory(bytes), bytes.size());
}
