#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "bake/export_options.hpp"
#include "core/parallel.hpp"
#include "core/progress.hpp"

namespace billow {

/// Frames of a run, counted from 1, with both ends.
struct FrameRange {
  int first = 1;
  int last = 0;

  bool contains(int frame) const { return frame >= first && frame <= last; }
  bool empty() const { return last < first; }
  /// Lengthens it to end at a later frame. An empty one also begins there.
  void reach(int frame) { *this = {empty() ? frame : first, frame}; }
};

/// What a user should hear before a bake begins.
struct BakeNotes {
  int deleted_frames = 0;
  std::vector<std::string> sentences;  ///< They have no full stops.
  std::vector<int> due_frames;         ///< It writes these, counted from 1.
};

struct BakeOptions {
  std::filesystem::path folder;
  ExportOptions exports;
  int first_frame = 1;  ///< The frames before it are computed but not written.
  /// With this it is only a part of a bake, which neither reads all its inputs nor makes movies.
  std::optional<int> last_frame;
  bool overwrite = false;
  bool resume = false;
  FrameRange redo;  ///< A resumed bake makes these frames again, even if they are finished.
  /// The least time between two checkpoints. Resuming computes again what came after the last.
  double checkpoint_seconds = 15;
  Execution execution;
  /// This hears of the method's preparation, such as building a patch library.
  std::function<void(std::string_view, int, int)> preparing = ignore_progress;
  /// This hears a sentence on each flaw in the result that does not stop the bake.
  std::function<void(const std::string&)> warn = [](const std::string&) {};
  /// This is called once the checks have passed, before any frame is computed.
  std::function<void(const BakeNotes&)> planned = [](const BakeNotes&) {};
  /// If it is set, this makes the flows in place of the solver or the files.
  std::function<std::unique_ptr<Flow>(Role)> make_flow;
  /// If it is set, this sees every frame. The bake then has a source, and keeps no checkpoints.
  std::function<void(Pipeline&)> observe;
};

}  // namespace billow
