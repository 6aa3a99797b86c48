#pragma once

#include <span>
#include <vector>

#include "appearance/look_files.hpp"
#include "appearance/search_image.hpp"

namespace billow {

/// The pictures that patches may come from: each still, the moments of each video, and blends of
/// each exemplar with the next, which the parameter passes through on its way.
class Sheets {
 public:
  /// A longer video gives `most_moments` that are spread evenly. `files` must outlive this.
  Sheets(const LookFiles& files, int most_moments);

  int count() const { return static_cast<int>(sheets_.size()); }
  /// The parameter sorts patches into this many classes. It is 1 if there is no parameter.
  int classes() const { return classes_; }
  /// Returns the sheet that is a frame later in its video, or earlier if `step` is −1; or `sheet`
  /// itself if there is none.
  int moment_beside(int sheet, int step) const;

  /// Draws all its layers but the blurred alpha in the middle of `tile`. `sizes` has each
  /// exemplar's.
  Layers draw(int sheet, const Grid& tile, std::span<const glm::ivec2> sizes,
              bool remove_motion) const;

 private:
  struct Sheet {
    int exemplar = 0;
    int frame = 0;
    float parameter = 0;  ///< A map takes its place.
    float blend = 0;      ///< The next exemplar has this share.
  };

  Layers draw_frame(const Sheet& sheet, const Grid& tile, glm::ivec2 size,
                    bool remove_motion) const;

  const LookFiles& files_;
  std::vector<Sheet> sheets_;
  int classes_ = 1;
};

}  // namespace billow
