#include "formats/volumes/vtk_xml.hpp"
#include "dense.hpp"
#include "target.hpp"

// A form feed parts a list of pieces from the file that stands for each of them.
void billow::fuzz(std::string_view bytes) {
  const std::size_t cut = bytes.starts_with('\f') ? bytes.find('\f', 1) : std::string_view::npos;
  const auto open = [&](const std::string& source) {
    if (cut == std::string_view::npos) return bytes_in_memory(bytes);
    return bytes_in_memory(source.empty() ? bytes.substr(1, cut - 1) : bytes.substr(cut + 1));
  };
  for (const GridHeader& header : read_vtk_xml_headers(open)) {
    // Pieces are joined in memory, at the size that they claim.
    if (header.kind != GridHeader::Kind::other &&
        (!header.encoding.wrapping.is_in_pieces || count_values(header) < 1'000'000))
      read_some_values(*open_vtk_xml_array(open, header), header, bytes.size());
  }
}
