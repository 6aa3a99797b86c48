#include "formats/volumes/uni.hpp"
#include "dense.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  const std::unique_ptr<ByteStream> stream = bytes_in_memory(bytes);
  read_some_values(*stream, read_uni_header(*stream), bytes.size());
}
