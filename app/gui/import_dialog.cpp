#include <fmt/format.h>

#include "core/error.hpp"
#include "gui/controls.hpp"
#include "gui/dialogs.hpp"
#include "gui/theme.hpp"
#include "preset/changes.hpp"
#include "preset/flow_files.hpp"

namespace billow {
namespace {

FlowSettings& flow_of(Preset& preset, bool source) {
  return source ? preset.source : preset.target;
}

/// Makes `draft` the session's preset, with a built-in other flow brought to the files' dimension.
bool apply_files(Workspace& workspace, Preset draft, bool source) {
  Session& session = workspace.session;
  if (!session.attempt([&] { open_files(draft); })) return false;
  const Sequence* sequence = flow_of(draft, source).sequence();
  if (!session.edit(in_dimension(draft, flow_of(draft, source).grid.dim()))) return false;
  workspace.draft.reset();
  workspace.selected.reset();
  workspace.tool = Tool::inspect;
  workspace.sidebar = SidebarTab::scene;
  workspace.editing_source = source;
  if (sequence != nullptr) {
    session.tell(fmt::format("The {} is now {} frames of {}", source ? "source" : "target",
                             sequence->frames(), sequence->declaration().format));
  }
  return true;
}

Preset with_path(Preset preset, bool source, const std::string& path) {
  flow_of(preset, source).files = {.path = path};
  if (!source && !path.empty()) preset.frames = most_frames;
  return preset;
}

/// Options are drafted and then applied, since each change reads the files again.
class ImportDialog {
 public:
  ImportDialog(Workspace& workspace, Preset draft, bool source)
      : workspace_(workspace), draft_(std::move(draft)), source_(source) {
    const Catalogue catalogue(flow_of(draft_, source).files.path);
    for (const Track& track : catalogue.tracks()) {
      if (track.header.kind != GridHeader::Kind::other) names_.push_back(track.name);
    }
  }

  bool operator()() {
    ImportOptions& files = flow_of(draft_, source_).files;
    show_text(files.path, theme::faint_text);
    pick_grid("Density", files.density);
    pick_grid("Velocity", files.velocity);
    pick_grid("Obstacles", files.obstacles);
    ParameterForm(workspace_, draft_)
        .rows(source_ ? "source.files." : "target.files.", [](std::string_view name) {
          return name != "density" && name != "velocity" && name != "obstacles" && name != "follow";
        });
    if (marked_button(workspace_, "Use these") && apply_files(workspace_, draft_, source_))
      return false;
    ImGui::SameLine();
    return !marked_button(workspace_, "Cancel");
  }

 private:
  void pick_grid(const std::string& role, std::string& chosen) {
    ImGui::AlignTextToFramePadding();
    show_text(role);
    ImGui::SameLine(em(10.4F));
    ImGui::SetNextItemWidth(em(10.2F));
    text_box(("##" + role).c_str(), chosen);
    show_tooltip("Empty lets Billow choose");
    ImGui::SameLine(0, em(0.15F));
    if (!ImGui::BeginCombo(("##list" + role).c_str(), nullptr, ImGuiComboFlags_NoPreview)) {
      workspace_.mark(role + " grids");
      return;
    }
    if (selectable_text("automatic", chosen.empty())) chosen.clear();
    for (const std::string& name : names_) {
      if (selectable_text(name, name == chosen)) chosen = name;
      workspace_.mark("grid " + name);
    }
    ImGui::EndCombo();
  }

  Workspace& workspace_;
  Preset draft_;
  bool source_;
  std::vector<std::string> names_;
};

void show_import_dialog(Workspace& workspace, const Preset& draft, bool source) {
  workspace.session.attempt(
      [&] { workspace.dialog = {"Pick the grids", ImportDialog(workspace, draft, source)}; });
}

}  // namespace

void import_flow(Workspace& workspace, bool source, const std::string& path) {
  const Preset draft = with_path(workspace.session.preset(), source, path);
  if (!apply_files(workspace, draft, source) && !path.empty())
    show_import_dialog(workspace, draft, source);
}

void ask_to_import(Workspace& workspace, bool source) {
  pick_file(workspace, {"Choose a folder of frames, or one of them", "Choose", "*", "", false,
                        [&workspace, source](const std::filesystem::path& path) {
                          import_flow(workspace, source, path.string());
                          return !workspace.session.message.is_error;
                        }});
}

void ask_to_pick_grids(Workspace& workspace, bool source) {
  show_import_dialog(workspace, workspace.session.preset(), source);
}

void open_dropped(Workspace& workspace, const std::string& path, ImVec2 place) {
  std::error_code ignored;
  const bool is_folder = std::filesystem::is_directory(path, ignored);
  if (has_extension(path, picture_extensions) ||
      (is_folder && place.x >= workspace.landmarks["result"].min.x)) {
    take_look_from(workspace, path);
    return;
  }
  if (!is_folder && !has_extension(path, grid_extensions)) {
    open_preset(workspace, path);
    return;
  }
  const Rect& source = workspace.landmarks["source"];
  import_flow(workspace, place.x >= source.min.x && place.x < source.max.x, path);
}

}  // namespace billow
