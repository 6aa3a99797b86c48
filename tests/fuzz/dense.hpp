#pragma once

#include <string_view>

#include "core/error.hpp"
#include "formats/dense.hpp"

namespace billow {

/// Reads a header with `read_header`, and then its values into a smaller array, as one with faces
/// on both sides is. Only an `InputError` may come of it.
inline void fuzz_dense(std::string_view bytes, GridHeader (*read_header)(ByteStream&)) {
  try {
    const std::unique_ptr<ByteStream> stream = bytes_in_memory(bytes);
    const GridHeader header = read_header(*stream);
    const std::size_t rank = long_axes(header).size();
    if (header.kind == GridHeader::Kind::other || rank > 5) return;
    Array array(Grid(3, {3, 2, 4}), 2);
    read_dense(*stream, header, std::string_view("tzyxc").substr(bytes.size() % (6 - rank), rank),
               1, 0, array);
  } catch (const InputError&) {
    return;
  }
}

}  // namespace billow
