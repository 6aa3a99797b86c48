#pragma once

#include <memory>
#include <optional>

#include "appearance/features.hpp"
#include "appearance/search_level.hpp"
#include "appearance/tones.hpp"
#include "grid/channel.hpp"

namespace billow {

/// One frame of appearance transfer, with all the state that the next frame depends on.
struct StyledFrame {
  explicit StyledFrame(const Grid& grid);
  void archive(Archive& archive);

  Colours colours;  ///< The colours before motion blur.
  Field alpha;      ///< The alpha of the guide.
  Field density;    ///< The density of the guide,
  Field age;        ///< and its age if that is a feature.
  /// The parameter r, which chooses between exemplars or their parts.
  Field parameter;
  Directions directions;
  Assignment assignment;  ///< The finest level's matches; empty before the first frame.
  Image picture;
};

/// Gives a flow the look of exemplars: LazyFluids (Jamriška et al. 2015), steered by the flow's
/// features and with the videos of Narain et al. 2007.
class Appearance {
 public:
  /// Makes pictures of the size of `grid`. If that is lower than `full_height`, they are previews,
  /// and all lengths are scaled down to match.
  Appearance(std::shared_ptr<const LookFiles> files, AppearanceOptions options, const Grid& grid,
             int full_height, std::uint32_t seed);

  /// Its atlases are only made for the first frame, so its memory can only be foreseen.
  static double expected_bytes(const LookFiles& files, const AppearanceOptions& options,
                               const Grid& grid);

  const Grid& grid() const { return grid_; }
  /// Reads the guide from the look's alpha and motion files if it has them, and otherwise derives
  /// it from a 2D flow.
  Guide guide(int frame, const Field& density, const FaceField& velocity,
              std::span<const Channel> channels) const;

  /// Synthesises the frame after `last`. `inspect` is called with the finest level's final
  /// assignment.
  StyledFrame next(
      const StyledFrame& last, const Guide& guide, int frame,
      FunctionRef<void(const SearchLevel&, const Assignment&)> inspect = [](const SearchLevel&,
                                                                            const Assignment&) {});
  /// Synthesises the frame of `preview` again at this size, as close to the preview as possible.
  StyledFrame refine(const StyledFrame& preview, const Guide& guide, int frame);

 private:
  /// The inputs that the synthesis of one frame must fit.
  struct Constraints {
    Layers layers;
    Field coherence;  ///< The weight of the previous frame at each pixel.
    std::optional<Assignment> advected_assignment;  ///< The previous frame's assignment, advected.
  };

  void prepare();
  void play_videos(Constraints& constraints) const;
  Constraints constraints_for(const Guide& guide, const StyledFrame& styled,
                              const StyledFrame& last, const Motion& motion) const;
  void synthesize(const Constraints& constraints, const Guide& guide, int frame,
                  StyledFrame& styled,
                  FunctionRef<void(const SearchLevel&, const Assignment&)> inspect);
  SearchLevel search_level_at(int level, const Constraints& constraints,
                              const Directions& directions) const;

  std::shared_ptr<const LookFiles> files_;
  AppearanceOptions options_;
  Grid grid_;
  int full_height_;
  std::uint32_t seed_;
  std::vector<Atlas> atlases_;
  std::optional<Tones> tones_;
};

}  // namespace billow
