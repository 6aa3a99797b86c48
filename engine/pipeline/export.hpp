#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/npz.hpp"
#include "pipeline/pipeline.hpp"
#include "render/image.hpp"

namespace billow {

/// A subfolder of a bake, with a file for each frame.
struct FrameFolder {
  std::string_view name;
  std::string_view extension;
};

/// The last holds the pictures for a video until that is made.
inline constexpr std::array<FrameFolder, 4> frame_folders{
    {{"png", "png"}, {"npz", "npz"}, {"vdb", "vdb"}, {".video", "png"}}};

std::string frame_file_name(int number, std::string_view extension);

struct ExportOptions {
  bool png = true;
  bool npz = false;
  bool vdb = false;
  bool mp4 = false;
  std::vector<std::string> fields{"density", "velocity"};

  /// From the words of `--export` and `--fields`. Throws `InputError` for one it does not know.
  void set_formats(const std::vector<std::string>& names);
  void set_fields(const std::vector<std::string>& names);

  /// As `set_formats` takes them.
  std::vector<std::string> formats() const;
  bool has_pictures() const { return png || mp4; }
  bool has_fields() const { return npz || vdb; }
  const FrameFolder& picture_folder() const {
    return png ? frame_folders.front() : frame_folders.back();
  }
  std::vector<FrameFolder> folders() const;

  bool needs_source(const Preset& preset) const;
  /// The memory that two frames' copies take: one being made, one being written.
  double bytes_needed(const Preset& preset) const;
};

/// All that a frame's files hold, copied so that the pipeline can go on while they are written.
class FrameExport {
 public:
  void capture(Pipeline& pipeline, const ExportOptions& options);
  /// Writes `folder`/png/frame_0001.png and so on, into subfolders that exist.
  void write(const std::filesystem::path& folder, const Preset& preset,
             const ExportOptions& options);

 private:
  int frame_ = 0;
  std::optional<Image> picture_;
  std::vector<NamedArray> arrays_;
  std::optional<Array> particles_;
  Array smoke_;  ///< The density, to which a VDB's fine velocities are clipped.
};

/// Copies a field by its name in `--fields`. Throws `InputError` if the pipeline has no such field.
void copy_field(Pipeline& pipeline, std::string_view name, Array& array);

/// The current frame, as the preset's `picture`, `render` and `camera` ask.
Image draw_picture(Pipeline& pipeline);
Image draw_result(Pipeline& pipeline, int height);
/// One flow or result alone, `height` pixels high.
Image draw_panel(const Field& density, std::span<const Solid> solids, const Preset& preset,
                 int height);

}  // namespace billow
