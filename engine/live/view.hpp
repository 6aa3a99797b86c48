#pragma once

#include "analysis/spectrum.hpp"
#include "live/frame_fields.hpp"
#include "live/look_view.hpp"
#include "live/measures.hpp"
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

/// What the colours of the patches tell: how well each matches, where it comes from, or how often
/// each part of the source has been used.
enum class PatchColours : std::uint8_t { error, origin, use };

struct ViewOptions {
  ViewMode mode = ViewMode::smoke;
  Stage stage = Stage::smoothed;
  Plane plane;
  std::string channel = "density";
  float range_scale = 1;   ///< It multiplies the automatic range of the colours.
  bool in_volume = false;  ///< In 3D, vorticity is shown as a volume and not as a slice.
  PatchColours patches = PatchColours::error;
  bool spectra = false;
  bool relief = false;
  std::optional<std::array<std::size_t, 2>> measured;  ///< The panes at these places are compared.

  bool shows_volumes(int dim) const {
    return mode == ViewMode::smoke || (mode == ViewMode::vorticity && in_volume && dim == 3);
  }
  bool shows_a_velocity() const { return mode >= ViewMode::speed && mode <= ViewMode::detail; }
  bool shows_patches_by(PatchColours colours) const {
    return mode == ViewMode::lattice && patches == colours;
  }

  bool operator==(const ViewOptions&) const = default;
};

/// A run at the frame that is viewed.
struct ViewedRun {
  std::shared_ptr<const Frame> frame;  ///< It is null while the run lacks that frame.
  std::string label;
  std::size_t curve = 0;  ///< It has the colour of this curve of the plots.
  RenderOptions render;
  std::shared_ptr<const Image> look;  ///< The result has this look, as an export would.
  /// These are as many of the frames before it as the view's options need, the latest last.
  std::vector<std::shared_ptr<const Frame>> history;

  bool operator==(const ViewedRun&) const = default;
};

struct ViewRequest {
  ViewedRun live;    ///< It always has a frame.
  ViewedRun pinned;  ///< If it has a frame, a wipe shows it over the live run.
  ViewOptions options;
  /// If this is not null, the live result takes on its look: a preview, unless `live` has one.
  std::shared_ptr<const SmokeShot> styled_as;
  /// If there are any, their results take the places of all the other panes.
  std::vector<ViewedRun> runs;
  bool with_sources = false;  ///< The sources of those runs follow their results,
  bool with_target = false;   ///< and then the live run's target.
  bool with_figures = false;  ///< Their shapes and reliefs are measured.

  bool operator==(const ViewRequest&) const = default;
};

/// One picture's worth: a lit volume or a slice.
struct Pane {
  Grid grid;
  std::vector<Solid> solids;
  std::optional<Volume> volume;
  std::optional<Slice> slice;
};

/// What a pane is to show. There is nothing in its place if its run has no frame.
struct PaneSubject {
  ViewedRun run;
  PanePart part = PanePart::result;

  const Frame* result() const { return part == PanePart::result ? run.frame.get() : nullptr; }
  /// It is null for a result.
  const StoredFlow* flow() const;
};

/// How one of the compared runs does in a frame. `Quality` and `Relief` define the figures.
struct RunFigures {
  double shape = 0;
  std::optional<double> relief;
  Spectrum spectrum;
};

/// A frame, made ready for the window.
struct View {
  enum Place : std::uint8_t { target, source, result, pinned };
  static constexpr std::size_t places = 9;
  static constexpr std::size_t most_runs_with_sources = (places - 1) / 2;

  const Frame& frame() const { return *request.live.frame; }
  /// This many panes lie side by side. Those of a wipe come after them.
  std::size_t count() const {
    if (request.runs.empty()) return 3;
    return request.runs.size() * (request.with_sources ? 2 : 1) + (request.with_target ? 1 : 0);
  }
  /// Returns the place of the pinned run's pane that a wipe lays over `place`, if there is one. A
  /// flow that both runs share has none.
  std::optional<std::size_t> wiped_over(std::size_t place) const {
    const std::size_t over = pinned + result - place;
    return request.runs.empty() && panes[over] ? std::optional(over) : std::nullopt;
  }
  /// Returns a title such as "Source", or the label of a run.
  std::string name_of_pane(std::size_t place) const;
  /// Whether `refine_view` has more to add.
  bool is_draft() const { return shows_a_preview() || (request.options.measured && !is_measured); }
  bool shows_a_preview() const { return look && !is_refined; }

  ViewRequest request;
  std::array<PaneSubject, places> subjects;
  std::array<std::shared_ptr<const Pane>, places> panes;  ///< They are null without a subject.
  Framing framing;
  Quantity quantity = Quantity::density;
  /// The colours span this range. It depends on the flows alone, so it holds still while a
  /// parameter moves.
  float range = 1;
  std::array<Spectrum, 3> spectra;
  std::vector<RunFigures> figures;  ///< They go by `ViewRequest::runs`.
  std::shared_ptr<const LookView> look;
  bool is_refined = false;
  /// Until it `is_measured`, this is that of an earlier view, or null.
  std::shared_ptr<const Comparison> comparison;
  bool is_measured = false;
};

/// Volumes that `previous` has already lit are shared with it.
View make_view(const ViewRequest& request, const View* previous);
/// Adds the next of the slow parts: the look at full size, and then the comparison.
View refine_view(View view);

}  // namespace billow
