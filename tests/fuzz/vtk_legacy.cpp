#include "formats/volumes/vtk_legacy.hpp"
#include "dense.hpp"
#include "formats/volumes/vtk_encodings.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  const auto open = [&](const std::string& /*source*/) { return bytes_in_memory(bytes); };
  for (const GridHeader& header : read_vtk_legacy_headers(open)) {
    if (header.kind != GridHeader::Kind::other)
      read_some_values(*unwrap_vtk_array(open(""), header), header, bytes.size());
  }
}
