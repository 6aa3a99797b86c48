#pragma once

#include "appearance/appearance.hpp"
#include "pipeline/smoke/smoke_shot.hpp"

namespace billow {

/// Gives the frames of a 2D result the look of the shot's exemplars. Each depends on the one
/// before.
class LookStage {
 public:
  explicit LookStage(const SmokeShot& shot)
      : appearance_(make_appearance(shot, shot.look_grid())), styled_(appearance_.grid()) {}

  /// Makes pictures of the size of `grid`, which are previews if that is not the shot's own.
  static Appearance make_appearance(const SmokeShot& shot, const Grid& grid) {
    return {shot.files().look, shot.preset().appearance, grid, shot.look_grid().size().y,
            static_cast<std::uint32_t>(shot.preset().seed)};
  }

  void advance(int frame, const Field& density, const FaceField& velocity,
               std::span<const Channel> channels) {
    styled_ =
        appearance_.next(styled_, appearance_.guide(frame, density, velocity, channels), frame);
  }
  const Image& picture() const { return styled_.picture; }
  void archive(Archive& archive) { archive(styled_); }

 private:
  Appearance appearance_;
  StyledFrame styled_;
};

}  // namespace billow
