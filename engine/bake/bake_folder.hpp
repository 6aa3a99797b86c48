#pragma once

#include <filesystem>
#include <string>

#include "bake/export_options.hpp"

namespace billow {

/// The folder of a bake: its resolved preset, its tables and its subfolders of frames.
class BakeFolder {
 public:
  /// Touches nothing yet. The frames before `first_frame` are not written.
  BakeFolder(std::filesystem::path path, const Preset& preset, const ExportOptions& exports,
             int first_frame);

  /// These throw `InputError`: if the folder holds files that a bake would write; if replacing them
  /// would destroy the bake's own input; and if they are of another bake than this.
  void require_unused() const;
  void require_no_input() const;
  void require_same_bake() const;

  /// Creates what is missing and writes preset.json. The files of an earlier bake, and no others,
  /// are removed, except for the finished frames if `resume` is set. Returns the last frame kept.
  int prepare(bool resume);
  /// Adds a finished frame to stats.csv and to the tables of the method's energies.
  void record(const FrameStats& stats, double export_ms) const;
  /// Makes the video, and removes what only served the run.
  void finish() const;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path checkpoint() const;

 private:
  int last_finished_frame() const;

  std::filesystem::path path_;
  Preset preset_;
  ExportOptions exports_;
  int first_frame_;
};

/// Release 0.1 took single steps on an imported target, from a source with no head start. If the
/// bake in `folder` did, and `preset` leaves both automatic, this sets them so and returns true.
bool keep_single_steps(const std::filesystem::path& folder, Preset& preset);

}  // namespace billow
