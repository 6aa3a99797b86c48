#pragma once

#include "formats/bytes.hpp"
#include "grid/mesh.hpp"

namespace billow {

/// Reads a mesh of Blender's liquid cache. Its positions count from the middle of the domain, in
/// lengths of the domain's longest side. Throws `InputError`.
Mesh read_bobj(ByteStream& stream);

}  // namespace billow
