#pragma once

#include <imgui.h>

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "figure/figure_options.hpp"
#include "figure/pane_layout.hpp"
#include "model/session.hpp"

namespace billow {

enum class Tool : std::uint8_t { inspect, edit, stir };
enum class SidebarTab : std::uint8_t;

/// An emitter or an obstacle of the scene that is being edited.
struct SceneItem {
  bool is_obstacle = false;
  int index = 0;

  bool operator==(const SceneItem&) const = default;
};

class ExemplarPreview;

/// A modal window. `draw` returns false when it is done.
struct Dialog {
  std::string title;
  std::function<bool()> draw;
  /// If it has this, it is given any path that is dropped on the window.
  std::function<void(const std::string&)> take_drop;
};

inline constexpr float usual_sidebar_width = 23.4F;  ///< In em.

/// The session, and the state of the window that panels share.
struct Workspace {
  explicit Workspace(Session& its_session) : session(its_session) {}

  /// Notes where the last item is, so that the tour can point at it and tests can click it.
  void mark(const std::string& name) {
    item_rects[name] = {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
    if (ImGui::IsItemVisible()) shown_items.insert(name);
  }
  void mark(const std::string& name, const Rect& place) {
    item_rects[name] = place;
    shown_items.insert(name);
  }

  Viewpoint viewpoint() const { return {session.camera(), framing, pan, zoom}; }
  /// Forgets all that only made sense for the scene that was on show until now.
  void forget_the_scene() {
    selected.reset();
    draft.reset();
    enlarged_pane.reset();
    export_options.first_frame = 1;
    last_exported_frame.reset();
    pan = glm::vec2(0.5F);
    zoom = 1;
    session.viewer.options.range_scale = 1;
  }

  Session& session;
  std::map<std::string, Rect> item_rects;  ///< The screen rectangles of named controls.
  std::set<std::string> shown_items;       ///< This frame of the UI has drawn these so far.
  std::optional<Dialog> dialog;
  /// A dialog that has closed lasts until the next frame, as this one still draws its pictures.
  std::optional<Dialog> closed_dialog;

  SidebarTab sidebar{};
  PlotKind plot = PlotKind::divergence;
  Tool tool = Tool::inspect;
  Role edited_role = Role::target;
  std::optional<SceneItem> selected;
  /// Sizes that have been typed but not applied.
  std::optional<Preset> draft;
  std::optional<Preset> estimated_draft;
  double estimated_bytes = 0;  ///< A run of `estimated_draft` needs this much memory.
  /// The text being typed into each parameter's box, by key, until it is applied.
  std::map<std::string, std::string> typing;
  /// A command to run in the next frame, after the text being typed has been applied.
  void (*postponed)(Workspace&) = nullptr;

  /// The centre of 2D and slice views, as a fraction of the domain.
  glm::vec2 pan{0.5F};
  float zoom = 1;
  Framing framing;  ///< The smoke that 3D views of the target and the result frame.
  float wipe = 0.5F;
  Arrangement arrangement = Arrangement::automatic;
  std::optional<std::size_t> enlarged_pane;
  Guides guides;
  /// Each is the curve of a run and a part of that, since panes move as pins come and go.
  std::array<std::pair<std::size_t, PanePart>, 2> measured_panes{
      {{0, PanePart::result}, {0, PanePart::source}}};
  bool shows_more_controls = false;
  // These two are in em. The plots take a fitting height until their border is dragged.
  float sidebar_width = usual_sidebar_width;
  std::optional<float> plots_height;
  std::string dragged_border;
  /// Whether each `PlotKind` has a logarithmic y axis.
  std::array<bool, plot_names.size()> log_scale{false, false, true,  false,
                                                false, true,  false, true};

  std::optional<int> tour_step;
  std::optional<int> wanted_lesson;        ///< It begins once the forms of this frame are drawn.
  std::optional<Document> before_lessons;  ///< Leaving them leads back to this.
  bool presenting = false;
  bool full_screen = false;
  bool wants_screenshot = false;
  bool quit = false;
  std::filesystem::path folder;        ///< Files were last saved here,
  std::filesystem::path input_folder;  ///< and read here, if any were.
  BakeOptions export_options;
  std::optional<int> last_exported_frame;  ///< None is the end of the run.
  FigureOptions views_figure{.width = 1920, .height = 1080};
  FigureOptions plot_figure{.plot = PlotKind::divergence, .width = 1000, .height = 700};
  std::shared_ptr<ExemplarPreview> exemplar_preview;
};

}  // namespace billow
