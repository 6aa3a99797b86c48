#pragma once

#include "formats/bytes.hpp"
#include "formats/volumes/grid_header.hpp"

// The layers in which VTK's XML files wrap an array. Each reads on from where `inner` stands.
namespace billow {

/// Parses numbers with blanks between into `size` bytes of floats.
std::unique_ptr<ByteStream> floats_from_text(std::unique_ptr<ByteStream> inner, std::uint64_t size);

/// Decodes base64, which may be several padded runs in a row.
std::unique_ptr<ByteStream> base64_decoded(std::unique_ptr<ByteStream> inner);

/// Reads the lengths that come before an array's `size` bytes, and inflates any zlib blocks.
std::unique_ptr<ByteStream> vtk_block_contents(std::unique_ptr<ByteStream> inner,
                                               const GridHeader::Encoding& encoding,
                                               std::uint64_t size);

/// Returns `bytes` as zlib blocks behind their lengths, which are 64 bits wide.
std::string to_vtk_blocks(std::string_view bytes);

}  // namespace billow
