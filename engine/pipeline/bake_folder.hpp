#pragma once

#include <filesystem>

#include "pipeline/export.hpp"

namespace billow {

/// The folder of a bake: its resolved preset, its tables and its subfolders of frames.
class BakeFolder {
 public:
  /// Throws `InputError` if the folder holds files that a bake would write.
  static void require_unused(const std::filesystem::path& path);

  /// Creates what is missing and writes preset.json. The files of an earlier bake, and no others,
  /// are removed.
  BakeFolder(std::filesystem::path path, const Preset& preset, const ExportOptions& exports);

  const std::filesystem::path& path() const { return path_; }

  /// Adds a finished frame to stats.csv and seam_energy.csv.
  void record(const FrameStats& stats, double export_ms);

 private:
  std::filesystem::path path_;
  bool has_rows_ = false;
};

}  // namespace billow
