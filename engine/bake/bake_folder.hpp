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

  /// Whether `prepare` found the arrays of that frame. Its pictures may have to be drawn again.
  bool has_arrays_of(int frame) const { return frame <= frames_with_arrays_; }

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path checkpoint() const;

 private:
  bool has_other_pictures() const;
  int last_finished_frame() const;

  std::filesystem::path path_;
  Preset preset_;
  ExportOptions exports_;
  int first_frame_;
  int frames_with_arrays_ = 0;
};

/// Release 0.1 took single steps on an imported target, from a source with no head start, and
/// carried no channels. Where the bake in `folder` did so and `preset` leaves the choice automatic,
/// this makes the same choice. It returns the settings that it changed.
std::vector<std::string> keep_first_choices(const std::filesystem::path& folder, Preset& preset);

}  // namespace billow
