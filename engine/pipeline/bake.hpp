#pragma once

#include <filesystem>

#include "core/parallel.hpp"
#include "pipeline/export.hpp"

namespace billow {

struct BakeOptions {
  std::filesystem::path folder;
  ExportOptions exports;
  bool overwrite = false;
  Execution execution;
};

/// Runs `preset` and writes its frames, each while the next is computed. Calls `progress` after
/// each. Returns the number of frames written, which is short if the stop flag was raised. Whatever
/// ends the run, the frames finished before are whole and listed in stats.csv.
int bake(const Preset& preset, const BakeOptions& options,
         FunctionRef<void(const FrameStats&)> progress);

}  // namespace billow
