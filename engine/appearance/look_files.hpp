#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "appearance/exemplar.hpp"
#include "appearance/planes.hpp"
#include "formats/checksums.hpp"

namespace billow {

/// The shape and motion of the fluid in one frame, which the synthesis follows.
struct Guide {
  Field alpha;
  Field density;
  Motion motion;
  std::map<std::string, Field> channels;  ///< It has those that the features name.
};

/// The files of a look, opened and checked.
class LookFiles {
 public:
  explicit LookFiles(LookFileOptions options, ExemplarUse use = ExemplarUse::cut_out);

  const LookFileOptions& options() const { return options_; }
  ExemplarUse use() const { return use_; }
  const std::vector<Exemplar>& exemplars() const { return exemplars_; }
  const std::vector<std::string>& notes() const { return log_.notes; }
  /// Every file that the look may read.
  const std::vector<std::filesystem::path>& paths() const { return log_.paths; }
  /// It depends on all the files of the exemplars, as they were when they were read.
  const std::string& checksum() const { return checksum_; }
  /// Whether a parameter has anything to choose between.
  bool has_parameter() const {
    return exemplars_.size() > 1 || !options_.parameter_map.empty() ||
           exemplars_.front().has_stages();
  }

  /// Whether the guide comes from alpha pictures and motion files. `frames`, `number`, `grid`,
  /// `guide` and `guide_checksum` may only be called if it does.
  bool has_guide() const { return masks_.has_value(); }
  int frames() const { return static_cast<int>(masks_->files.size()); }
  /// `index` counts from 0.
  FrameNumber number(int index) const { return numbers_[index]; }
  const Grid& grid() const { return grid_; }
  /// `frame` counts from 1.
  Guide guide(int frame, const Grid& grid) const;
  std::string guide_checksum(int frame) const;

  static constexpr std::string_view brightness = "builtin:brightness";
  static constexpr std::string_view time = "builtin:time";

 private:
  Field read_mask(FrameNumber number) const;
  Checksum checksum_of_guide_files(int frame) const;

  LookFileOptions options_;
  ExemplarUse use_;
  std::vector<Exemplar> exemplars_;
  ReadingLog log_;
  std::string checksum_;
  mutable FirstReadings readings_;
  std::optional<Series> masks_;
  std::vector<FrameNumber> numbers_;
  bool masks_have_alpha_ = false;  ///< If this is false, a mask's brightness is its alpha.
  std::optional<Series> motions_;
  Grid grid_;
};

}  // namespace billow
