#pragma once

#include <list>
#include <map>

#include "bake/frame_export.hpp"
#include "bake/remaining_work.hpp"
#include "formats/output_folder.hpp"

namespace billow {

/// A movie plays in real time, unless that is far too slow or too fast to watch.
float movie_rate(const Shot& shot);

/// Writes the folder of a bake: its resolved preset, its tables and its subfolders of frames.
class BakeFolder {
 public:
  /// Creates what is missing. An earlier bake that is to be replaced stays as it is, until the
  /// first frame of this one has been written. The arguments must outlive it.
  BakeFolder(const Shot& shot, const BakeOptions& options, const RemainingWork& work);

  /// Whether the folder holds this bake by now, and no earlier one.
  bool has_begun() const { return has_begun_; }
  /// Writes a frame's files, and its rows of stats.csv and of the tables of the method's energies.
  void add_frame(FrameExport& files, const FrameStats& stats, double capture_ms);
  /// Makes the movies and indices, and removes what only served the run.
  void finish() const;

 private:
  void begin();
  FrameTable& table(const std::string& name);
  void record(const FrameStats& stats, double export_ms);
  void write_movie(const Writer& writer) const;

  const Shot& shot_;
  const BakeOptions& options_;
  const RemainingWork& work_;
  const std::filesystem::path& path_;
  std::list<OutputFolder> subfolders_;
  std::vector<std::filesystem::path> replaced_;
  std::map<std::string, FrameTable> tables_;
  std::atomic<bool> has_begun_ = false;
};

}  // namespace billow
