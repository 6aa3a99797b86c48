#pragma once

#include <memory>
#include <optional>

#include "appearance/features.hpp"
#include "appearance/pairing.hpp"

namespace billow {

/// One finished frame of a look, and all that the next depends on.
struct Styled {
  explicit Styled(const Grid& grid);
  void archive(Archive& archive);

  Colours colours;  ///< Before any motion blur.
  Field alpha;      ///< The guide's.
  Field parameter;
  Directions directions;
  Assignment assignment;  ///< Of the finest level. Empty before the first frame.
  Image picture;
};

/// Gives a flow the look of exemplars: LazyFluids (Jamriška et al. 2015), steered by the flow's
/// features and with the videos of Narain et al. 2007.
class Appearance {
 public:
  /// Pictures are of `grid`. A preview is lower than `full_height`, and has all its lengths scaled.
  Appearance(std::shared_ptr<const LookFiles> files, AppearanceOptions options, const Grid& grid,
             int full_height, std::uint32_t seed);

  const Grid& grid() const { return grid_; }
  /// From the look's own files if it has them, and otherwise from a 2D flow.
  Guide guide(int frame, const Field& density, const FaceField& velocity) const;

  /// `inspect` sees the finest level's last assignment.
  Styled next(
      const Styled& last, const Guide& guide, int frame,
      FunctionRef<void(const Pairing&, const Assignment&)> inspect = [](const Pairing&,
                                                                        const Assignment&) {});
  /// The same frame as `preview`, at this size and as like it as can be.
  Styled refine(const Styled& preview, const Guide& guide, int frame);

 private:
  /// What one frame is made to fit.
  struct Task {
    Layers layers;
    Field coherence;
    std::optional<Assignment> carried;
  };

  Task task_for(const Guide& guide, const Styled& styled, const Styled& last,
                const Motion& motion) const;
  void synthesize(const Task& task, const Guide& guide, int frame, Styled& styled,
                  FunctionRef<void(const Pairing&, const Assignment&)> inspect);
  Pairing pairing_at(int level, const Task& task, const Directions& directions) const;

  std::shared_ptr<const LookFiles> files_;
  AppearanceOptions options_;
  Grid grid_;
  int full_height_;
  std::uint32_t seed_;
  std::vector<Atlas> atlases_;
};

}  // namespace billow
