#pragma once

#include <filesystem>

#include "pipeline/export.hpp"

namespace billow {

/// The folder of a bake: its resolved preset, its tables and its subfolders of frames.
class BakeFolder {
 public:
  /// Creates what is missing and writes preset.json. Throws `InputError` if the folder holds files
  /// that a bake would write, unless `overwrite` is set; then those files alone are removed.
  BakeFolder(std::filesystem::path path, const Preset& preset, const ExportOptions& exports,
             bool overwrite);

  const std::filesystem::path& path() const { return path_; }

  /// Adds a finished frame to stats.csv and seam_energy.csv.
  void record(const FrameStats& stats, double export_ms);

 private:
  std::filesystem::path path_;
  bool has_rows_ = false;
};

}  // namespace billow
