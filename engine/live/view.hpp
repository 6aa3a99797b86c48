#pragma once

#include "analysis/spectrum.hpp"
#include "live/frame.hpp"
#include "live/look_view.hpp"
#include "live/slice.hpp"
#include "render/volume.hpp"

namespace billow {

enum class ViewMode : std::uint8_t { smoke, speed, vorticity, divergence, detail, lattice };

/// How far the result's velocity has come: U_t, U_t + U_h*, or U_t + U_h.
enum class Stage : std::uint8_t { upsampled, copied, smoothed };

struct ViewOptions {
  ViewMode mode = ViewMode::smoke;
  Stage stage = Stage::smoothed;
  Plane plane;
  bool spectra = false;

  bool operator==(const ViewOptions&) const = default;
};

struct ViewRequest {
  std::shared_ptr<const Frame> frame;
  std::shared_ptr<const Frame> pinned;  ///< The frame to compare with, or null.
  ViewOptions options;
  RenderOptions render;
  /// If this is not null, the result's smoke takes on its `appearance`.
  std::shared_ptr<const Preset> styled_as;
  /// If there are any, their smoke takes the places of all the other panes.
  std::vector<std::shared_ptr<const Frame>> methods;

  bool operator==(const ViewRequest&) const = default;
};

/// One picture's worth: a lit volume in the smoke mode, and a slice in the others.
struct Pane {
  Grid grid;
  std::vector<Solid> solids;
  std::optional<Volume> volume;
  std::optional<Slice> slice;
};

/// A frame, made ready for the window.
struct View {
  enum Place : std::uint8_t { target, source, result, pinned };
  static constexpr std::size_t places = 8;  ///< There is room to compare this many methods.

  ViewRequest request;
  std::array<std::shared_ptr<const Pane>, places> panes;  ///< Those after the result may be null.
  Framing framing;
  Quantity quantity = Quantity::density;
  /// The colours span this range. It depends on the source alone, so it holds still while a
  /// parameter moves.
  float range = 1;
  std::array<Spectrum, 3> spectra;
  std::shared_ptr<const LookView> look;
  bool is_refined = false;

  bool shows_a_preview() const { return look && !is_refined; }
};

/// Volumes that `previous` has already lit are shared with it.
View make_view(const ViewRequest& request, const View* previous);
/// Redraws the look of a view that `shows_a_preview` at full size.
View refine_view(View view);

}  // namespace billow
