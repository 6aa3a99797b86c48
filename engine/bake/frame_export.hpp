#pragma once

#include "bake/export_options.hpp"
#include "pipeline/pictures.hpp"

namespace billow {

/// Exported grids lie where an imported target does in that frame, or else stand on the origin.
Placement placement_of(const Preset& preset, int frame);

/// All that a frame's files hold, copied so that the pipeline can go on while they are written.
class FrameExport {
 public:
  /// `preset` must outlive it.
  FrameExport(const Preset& preset, const ExportOptions& options);

  void capture(Pipeline& pipeline);
  /// Writes `folder`/png/frame_0001.png and so on, into subfolders that exist.
  void write_pictures(const std::filesystem::path& folder) const;
  void write_arrays(const std::filesystem::path& folder);

 private:
  void clip_velocities();

  const Preset& preset_;
  std::vector<FrameFolder> folders_;  ///< Those of sparse formats come last.
  std::vector<NamedField> fields_;
  bool has_pictures_;
  int frame_ = 0;
  Picture picture_;
  std::vector<NamedArray> arrays_;  ///< Any particles follow the fields.
  Array smoke_;                     ///< Velocities are clipped to this density for sparse formats.
};

}  // namespace billow
