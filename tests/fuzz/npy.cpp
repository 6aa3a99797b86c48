#include "formats/volumes/npy.hpp"
#include "dense.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  if (!read_npy_words(*bytes_in_memory(bytes)).empty()) return;
  const std::unique_ptr<ByteStream> stream = bytes_in_memory(bytes);
  read_some_values(*stream, read_npy_header(*stream), bytes.size());
}
