#pragma once

#include "core/progress.hpp"
#include "methods/library/library_file.hpp"
#include "solver/flow.hpp"

namespace billow {

struct CollectOptions {
  LibraryOptions tracking;
  int factor = 8;  ///< The number of the example's cells along one coarse cell.
  int frames = 0;
  std::uint64_t seed = 1;
  std::string recipe;
};

/// Runs the pre-computation of Algorithm 1: tracks patches through `example`, and writes their
/// densities and descriptors to a library at `path`. The file is replaced atomically.
void collect_library(Flow& example, const Describer& describer, const CollectOptions& options,
                     const std::filesystem::path& path, Progress progress);

}  // namespace billow
