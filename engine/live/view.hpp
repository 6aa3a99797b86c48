#pragma once

#include "analysis/spectrum.hpp"
#include "live/frame_fields.hpp"
#include "live/look_view.hpp"
#include "live/slice.hpp"
#include "render/volume.hpp"

namespace billow {

enum class ViewMode : std::uint8_t {
  smoke,
  speed,
  vorticity,
  divergence,
  detail,
  lattice,
  channel
};

struct ViewOptions {
  ViewMode mode = ViewMode::smoke;
  Stage stage = Stage::smoothed;
  Plane plane;
  std::string channel = "density";
  float range_scale = 1;   ///< It multiplies the automatic range of the colours.
  bool in_volume = false;  ///< In 3D, vorticity is shown as a volume and not as a slice.
  bool by_origin = false;  ///< Patches are coloured to show where they come from, not their error.
  bool spectra = false;
  bool relief = false;

  bool shows_volumes(int dim) const {
    return mode == ViewMode::smoke || (mode == ViewMode::vorticity && in_volume && dim == 3);
  }
  bool shows_a_velocity() const { return mode >= ViewMode::speed && mode <= ViewMode::detail; }

  bool operator==(const ViewOptions&) const = default;
};

struct ViewRequest {
  std::shared_ptr<const Frame> frame;
  std::shared_ptr<const Frame> pinned;  ///< The frame to compare with, or null.
  ViewOptions options;
  RenderOptions render;
  /// If this is not null, the result's smoke takes on its look.
  std::shared_ptr<const SmokeShot> styled_as;
  /// If there are any, their results take the places of all the other panes.
  std::vector<std::shared_ptr<const Frame>> methods;
  /// The look of this frame as an export has it. Without it, a preview is made.
  std::shared_ptr<const Image> exact_look;

  bool operator==(const ViewRequest&) const = default;
};

/// One picture's worth: a lit volume or a slice.
struct Pane {
  Grid grid;
  std::vector<Solid> solids;
  std::optional<Volume> volume;
  std::optional<Slice> slice;
};

/// How one of the compared methods does in a frame. `Quality` and `Relief` define the figures.
struct MethodFigures {
  double shape = 0;
  std::optional<double> relief;
  Spectrum spectrum;
};

/// A frame, made ready for the window.
struct View {
  enum Place : std::uint8_t { target, source, result, pinned };
  static constexpr std::size_t places = 8;  ///< There is room to compare this many methods.

  ViewRequest request;
  std::array<std::shared_ptr<const Pane>, places> panes;  ///< Those after the result may be null.
  Framing framing;
  Quantity quantity = Quantity::density;
  /// The colours span this range. It depends on the flows alone, so it holds still while a
  /// parameter moves.
  float range = 1;
  std::array<Spectrum, 3> spectra;
  std::vector<MethodFigures> figures;
  std::shared_ptr<const LookView> look;
  bool is_refined = false;

  /// The frame whose result is in a pane, or null if that shows a flow.
  const Frame* result_in(std::size_t place) const {
    if (!request.methods.empty()) return request.methods[place].get();
    if (place == pinned) return request.pinned.get();
    return place == result ? request.frame.get() : nullptr;
  }
  bool shows_a_preview() const { return look && !is_refined; }
};

/// Volumes that `previous` has already lit are shared with it.
View make_view(const ViewRequest& request, const View* previous);
/// Redraws the look of a view that `shows_a_preview` at full size.
View refine_view(View view);

}  // namespace billow
