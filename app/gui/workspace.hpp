#pragma once

#include <imgui.h>

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "model/session.hpp"

namespace billow {

enum class Tool : std::uint8_t { inspect, edit, stir };
enum class SidebarTab : std::uint8_t { transfer, scene, look };
enum class PlotTab : std::uint8_t { divergence, seam_energy, spectra, time };

/// An emitter or an obstacle of the scene that is being edited.
struct SceneItem {
  bool is_obstacle = false;
  int index = 0;

  bool operator==(const SceneItem&) const = default;
};

struct Rect {
  ImVec2 min;
  ImVec2 max;
};

/// A modal window. `draw` returns false when it is done.
struct Dialog {
  std::string title;
  std::function<bool()> draw;
};

/// The session, and the state of the window that panels share.
struct Workspace {
  explicit Workspace(Session& its_session) : session(its_session) {}

  /// Notes where the last item is, so that the tour can point at it and tests can click it.
  void mark(const std::string& name) {
    landmarks[name] = {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
  }
  FlowSettings& edited_flow(Preset& preset) const {
    return editing_source ? preset.source : preset.target;
  }

  Session& session;
  std::map<std::string, Rect> landmarks;
  std::optional<Dialog> dialog;

  SidebarTab sidebar = SidebarTab::transfer;
  PlotTab plot = PlotTab::divergence;
  Tool tool = Tool::inspect;
  bool editing_source = false;
  std::optional<SceneItem> selected;
  /// Sizes that have been typed but not applied.
  std::optional<Preset> draft;
  /// By key, the text of boxes that is not yet a value.
  std::map<std::string, std::string> typing;
  /// A command to run in the next frame, when what was typed has counted.
  void (*postponed)(Workspace&) = nullptr;

  /// Of flat views: the middle as a fraction of the domain, and the enlargement.
  glm::vec2 pan{0.5F};
  float zoom = 1;
  float wipe = 0.5F;
  std::array<bool, 4> log_scale{false, false, true, false};

  std::optional<int> tour_step;
  bool shows_cages = false;
  bool presenting = false;
  bool wants_screenshot = false;
  bool quit = false;
  std::filesystem::path folder;  ///< Where files were last opened or saved.
  BakeOptions export_options;
};

}  // namespace billow
