#pragma once

#include <filesystem>
#include <functional>

#include "bake/export_options.hpp"
#include "core/function_ref.hpp"
#include "core/parallel.hpp"
#include "core/progress.hpp"

namespace billow {

struct BakeOptions {
  std::filesystem::path folder;
  ExportOptions exports;
  int first_frame = 1;  ///< The frames before it are computed but not written.
  bool overwrite = false;
  bool resume = false;
  /// The least time between two checkpoints. Resuming computes again what came after the last.
  double checkpoint_seconds = 15;
  Execution execution;
  /// This hears of the method's preparation, such as building a patch library.
  std::function<void(std::string_view, int, int)> preparing = ignore_progress;
  /// For a caller that has its own flows, or looks at each frame. It gets no checkpoints.
  std::function<Pipeline(const Preset&)> make_pipeline;
  std::function<void(Pipeline&)> observe;
};

/// The most memory that a bake takes, with the program's own.
double bytes_for_bake(const Preset& preset, const ExportOptions& exports);

/// Throws the `InputError` that `bake` would begin with, short of reading every imported frame.
/// Writes nothing. The preset's files must be open.
void check_bake(const Preset& preset, const BakeOptions& options);

/// Runs `preset` and writes its frames, each while the next is computed. Calls `progress` after
/// each. Returns the last frame done, which is short of the end if the stop flag was raised.
/// Whatever ends the run, the frames finished before are whole and listed in stats.csv.
int bake(Preset preset, const BakeOptions& options, FunctionRef<void(const FrameStats&)> progress);

}  // namespace billow
