#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "appearance/options.hpp"
#include "appearance/planes.hpp"
#include "import/series.hpp"

namespace billow {

struct ReadingLog {
  std::vector<std::string> notes;  ///< Remarks to show to the user.
  std::vector<std::filesystem::path> paths;
};

/// A still picture, a flipbook or a sequence of pictures, cropped to what is not transparent.
class Exemplar {
 public:
  /// The flipbook layout, the frame range and the parameter map apply to the primary exemplar only.
  enum class Role : std::uint8_t { primary, additional };

  /// Throws `InputError`, naming the file.
  Exemplar(const std::string& path, const LookFileOptions& options, Role role, ReadingLog& log);

  const std::string& path() const { return path_; }
  bool is_video() const { return frames_.size() > 1; }
  /// Returns the picture for `frame` of the run. A video plays forwards and backwards in turn, so
  /// it never jumps.
  const Image& at(int frame) const;
  /// The parameter map, which has the exemplar's size, if there is one.
  const std::optional<Image>& parameter_map() const { return parameter_map_; }
  /// The square root of the mean visible area, in pixels.
  float extent() const { return extent_; }

 private:
  void crop_to_visible();

  std::string path_;
  std::vector<Image> frames_;
  std::optional<Image> parameter_map_;
  float extent_ = 0;
};

/// The shape and motion of the fluid in one frame, which the synthesis follows.
struct Guide {
  Field alpha;
  Field density;
  Motion motion;
};

/// The files of a look, opened and checked.
class LookFiles {
 public:
  explicit LookFiles(LookFileOptions options);

  const LookFileOptions& options() const { return options_; }
  const std::vector<Exemplar>& exemplars() const { return exemplars_; }
  const std::vector<std::string>& notes() const { return log_.notes; }
  /// Every file that the look may read.
  const std::vector<std::filesystem::path>& paths() const { return log_.paths; }
  bool parameter_is_brightness() const { return options_.parameter_map == brightness; }

  /// Whether the guide comes from alpha pictures and motion files. `frames`, `number`, `grid`
  /// and `guide` may only be called if it does.
  bool has_guide() const { return masks_.has_value(); }
  int frames() const { return static_cast<int>(masks_->files.size()); }
  /// `index` counts from 0.
  FrameNumber number(int index) const { return numbers_[index]; }
  const Grid& grid() const { return grid_; }
  /// `frame` counts from 1.
  Guide guide(int frame, const Grid& grid) const;

  static constexpr std::string_view brightness = "builtin:brightness";

 private:
  Field read_mask(FrameNumber number) const;

  LookFileOptions options_;
  std::vector<Exemplar> exemplars_;
  ReadingLog log_;
  std::optional<Series> masks_;
  std::vector<FrameNumber> numbers_;
  bool masks_have_alpha_ = false;  ///< If this is false, a mask's brightness is its alpha.
  std::optional<Series> motions_;
  Grid grid_;
};

}  // namespace billow
