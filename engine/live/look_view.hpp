#pragma once

#include <memory>

#include "appearance/appearance.hpp"
#include "pipeline/smoke/smoke_shot.hpp"

namespace billow {

/// Whether two shots would give the same smoke the same look.
bool has_same_look(const SmokeShot& a, const SmokeShot& b);

/// A frame with a look on it, for the window.
struct LookView {
  /// A low picture, quickly. It goes on from `last` if that is of the frame before, or of this one.
  LookView(std::shared_ptr<const SmokeShot> its_shot, int its_frame, const Field& density,
           const FaceField& velocity, std::span<const Channel> channels, const LookView* last);

  /// At the height of an exported picture.
  Image refined(const Field& density, const FaceField& velocity,
                std::span<const Channel> channels) const;

  std::shared_ptr<const SmokeShot> shot;
  int frame;
  std::shared_ptr<Appearance> appearance;
  std::shared_ptr<const StyledFrame> before;
  std::shared_ptr<const StyledFrame> styled;
};

/// Returns a picture of the look with the obstacles, over the background, in the shape of the
/// result.
Image shown_look(const Image& picture, std::span<const Solid> solids, const SmokeShot& shot,
                 int frame);

}  // namespace billow
