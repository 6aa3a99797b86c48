#pragma once

#include <optional>
#include <string>
#include <vector>

#include "appearance/options.hpp"
#include "appearance/planes.hpp"
#include "import/series.hpp"

namespace billow {

struct ReadingLog {
  std::vector<std::string> notes;  ///< What the user should know.
  std::vector<std::filesystem::path> paths;
};

/// A still picture, a flipbook or a sequence of pictures, cropped to what is not transparent.
class Exemplar {
 public:
  /// Throws `InputError`, naming the file.
  Exemplar(const std::string& path, const LookFileOptions& options, bool is_first, ReadingLog& log);

  const std::string& path() const { return path_; }
  bool is_video() const { return frames_.size() > 1; }
  /// For the run's `frame`. A video plays forwards and backwards in turn, so it never jumps.
  const Image& at(int frame) const;
  /// Its own parameter map, on the same pixels; empty if it has none.
  const std::optional<Image>& parameter_map() const { return parameter_map_; }
  /// The root of its mean visible area, in pixels.
  float extent() const { return extent_; }

 private:
  void trim();

  std::string path_;
  std::vector<Image> frames_;
  std::optional<Image> parameter_map_;
  float extent_ = 0;
};

/// What a look is put onto in one frame.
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
  /// Every file that it may read.
  const std::vector<std::filesystem::path>& paths() const { return log_.paths; }
  bool parameter_is_brightness() const { return options_.parameter_map == brightness; }

  /// Whether the guide comes from alpha pictures and motion files. The next four are about those.
  bool has_guide() const { return masks_.has_value(); }
  int frames() const { return static_cast<int>(masks_->files.size()); }
  int first_number() const { return masks_->files.begin()->first; }
  const Grid& grid() const { return grid_; }
  /// `frame` counts from 1.
  Guide guide(int frame, const Grid& grid) const;

  static constexpr std::string_view brightness = "builtin:brightness";

 private:
  Field read_mask(int number) const;

  LookFileOptions options_;
  std::vector<Exemplar> exemplars_;
  ReadingLog log_;
  std::optional<Series> masks_;
  bool masks_have_alpha_ = false;  ///< Otherwise their brightness stands for it.
  std::optional<Series> motions_;
  Grid grid_;
};

}  // namespace billow
