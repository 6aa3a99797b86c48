#include "formats/checksummed.hpp"
#include "methods/library/library_file.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  // A mutated file would only fail its checksum, so that is made anew.
  if (bytes.size() < ChecksummedFormat::header_size) return;
  std::string sealed(bytes);
  append_number(sealed, checksum_of(bytes));
  if (bytes.starts_with("BILLOWPL")) {
    require(!decode_library_index(sealed, bytes.size()).clips.empty());
  } else {
    Networks::decode(sealed);
  }
}
