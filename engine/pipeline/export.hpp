#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/npz.hpp"
#include "pipeline/pipeline.hpp"
#include "render/image.hpp"

namespace billow {

struct ExportOptions {
  bool png = true;
  bool npz = false;
  std::vector<std::string> fields{"density", "velocity"};

  /// From the words of `--export` and `--fields`. Throws `InputError` for one it does not know.
  void set_formats(const std::vector<std::string>& names);
  void set_fields(const std::vector<std::string>& names);

  bool needs_source(const Preset& preset) const;
  /// The memory that two frames' copies take: one being made, one being written.
  double bytes_needed(const Preset& preset) const;
};

/// All that a frame's files hold, copied so that the pipeline can go on while they are written.
class FrameExport {
 public:
  void capture(Pipeline& pipeline, const ExportOptions& options);
  /// Writes `folder`/png/frame_0001.png and so on, into subfolders that exist.
  void write(const std::filesystem::path& folder) const;

 private:
  int frame_ = 0;
  bool alpha_ = false;
  std::optional<Image> picture_;
  std::vector<NamedArray> arrays_;
};

/// The current frame, as the preset's `picture`, `render` and `camera` ask.
Image draw_picture(Pipeline& pipeline);

}  // namespace billow
