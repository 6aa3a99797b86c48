#include "formats/volumes/vtk_xml.hpp"
#include "dense.hpp"
#include "target.hpp"

void billow::fuzz(std::string_view bytes) {
  for (const GridHeader& header : read_vti_headers(*bytes_in_memory(bytes))) {
    if (header.kind != GridHeader::Kind::other)
      read_some_values(*open_vti_array(bytes_in_memory(bytes), header), header, bytes.size());
  }
}
