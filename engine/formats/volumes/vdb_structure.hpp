#pragma once

#include "formats/bytes.hpp"

namespace billow {

/// Throws `InputError` unless the lengths and offsets of an OpenVDB file's table of grids and of
/// its metadata lie within the file. The library trusts them, and allocates whatever they claim.
void check_vdb_structure(ByteStream& stream, std::uint64_t size);

}  // namespace billow
