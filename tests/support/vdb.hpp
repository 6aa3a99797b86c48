#pragma once

#include "formats/volumes/vdb.hpp"

namespace billow {

inline void write_vdb(const std::filesystem::path& path, std::span<const VdbGrid> grids,
                      const VdbMetadata& metadata) {
  prepare_vdb(grids, metadata)(path);
}

}  // namespace billow
