#pragma once

#include <optional>
#include <string>
#include <vector>

#include "appearance/options.hpp"
#include "grid/image.hpp"
#include "import/find/series.hpp"

namespace billow {

/// Fluid in the image plane is cut out of its exemplar's background. A surface takes all of it.
enum class ExemplarUse : std::uint8_t { cut_out, whole };

struct ReadingLog {
  std::vector<std::string> notes;  ///< Remarks to show to the user.
  std::vector<std::filesystem::path> paths;

  /// Returns the longest series of numbered files at `path`, and records them.
  Series series_at(const std::string& path, Extensions extensions);
};

/// A still picture, a flipbook or a video, cropped to what is not transparent.
class Exemplar {
 public:
  /// Throws `InputError`, naming the file.
  Exemplar(const LookFileOptions& options, ExemplarUse use, ReadingLog& log);

  const std::string& path() const { return path_; }
  const std::vector<Image>& frames() const { return frames_; }
  /// Whether its frames are no moments, but stills for ever higher values of the parameter.
  bool has_stages() const { return frames_.size() > 1 && path_.starts_with(builtin_prefix); }
  bool is_video() const { return frames_.size() > 1 && !has_stages(); }
  glm::ivec2 size() const { return {frames_.front().width, frames_.front().height}; }
  /// The parameter map, which has the exemplar's size, if there is one.
  const std::optional<Image>& parameter_map() const { return parameter_map_; }
  /// The square root of the mean visible area, in pixels.
  float extent() const { return extent_; }

 private:
  Image read_overlay(const std::string& path, std::string_view kind, ReadingLog& log) const;
  void crop_to_visible();

  std::string path_;
  std::vector<Image> frames_;
  std::optional<Image> parameter_map_;
  float extent_ = 0;
};

/// Throws `InputError`, naming `file`, unless `image` has `size`.
void require_picture_size(const Image& image, glm::ivec2 size, const std::filesystem::path& file);

}  // namespace billow
