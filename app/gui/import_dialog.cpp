#include <fmt/format.h>

#include "core/error.hpp"
#include "formats/readers.hpp"
#include "gui/controls.hpp"
#include "gui/dialogs.hpp"
#include "gui/theme.hpp"
#include "preset/changes.hpp"
#include "preset/flow_files.hpp"
#include "preset/upres.hpp"

namespace billow {
namespace {

/// Makes `draft` the session's preset. A target that replaces a built-in one starts from the
/// choices of `billow upres`. If the other flow is simulated, it takes the dimension of the files.
bool apply_files(Workspace& workspace, Preset draft, Role role) {
  Session& session = workspace.session;
  const bool is_first_import =
      role == Role::target && draft.target.is_imported() && !session.preset().target.is_imported();
  bool takes_defaults = false;
  const auto open = [&] {
    if (is_first_import) draft.upres = UpresRequest{}.factor;
    open_files(draft);
    const bool changes_dimension = role == Role::target && draft.target.is_imported() &&
                                   draft.target.grid.dim() != draft.source.grid.dim();
    takes_defaults = is_first_import || changes_dimension;
    if (takes_defaults) take_upres_defaults(draft);
  };
  if (!session.attempt(open)) return false;
  const Sequence* sequence = draft.flow(role).sequence();
  if (!session.edit(in_dimension(draft, draft.flow(role).grid.dim()))) return false;
  workspace.draft.reset();
  workspace.selected.reset();
  workspace.tool = Tool::inspect;
  workspace.sidebar = SidebarTab::scene;
  workspace.edited_role = role;
  if (sequence != nullptr) {
    session.tell(fmt::format(
        "The {} is now {} frames of {}{}", name_of(role), sequence->frames(),
        sequence->header().format,
        takes_defaults ? fmt::format(", with the guided method, a factor of {} and the {} style",
                                     draft.upres, shipped_styles().front())
                       : ""));
  }
  return true;
}

Preset with_path(Preset preset, Role role, const std::string& path) {
  preset.flow(role).files = {.path = path};
  if (role == Role::target && !path.empty()) preset.frames = most_frames;
  return preset;
}

/// Options are drafted and then applied, since each change reads the files again.
class ImportDialog {
 public:
  ImportDialog(Workspace& workspace, Preset draft, Role role)
      : workspace_(workspace), draft_(std::move(draft)), role_(role) {
    const Catalogue catalogue({.path = draft_.flow(role).files.path});
    for (const Track& track : catalogue.tracks()) {
      if (track.header.kind != GridHeader::Kind::other) names_.push_back(track.name);
    }
  }

  bool operator()() {
    ImportOptions& files = draft_.flow(role_).files;
    show_text(files.path, theme::faint_text);
    pick_grid("Density", files.density);
    pick_grid("Velocity", files.velocity);
    pick_grid("Obstacles", files.obstacles);
    ParameterForm(workspace_, draft_)
        .rows(fmt::format("{}.files.", name_of(role_)), [](std::string_view name) {
          return name != "density" && name != "velocity" && name != "obstacles" && name != "follow";
        });
    if (marked_button(workspace_, "Use these") && apply_files(workspace_, draft_, role_))
      return false;
    ImGui::SameLine();
    return !marked_button(workspace_, "Cancel");
  }

 private:
  void pick_grid(const std::string& label, std::string& chosen) {
    ImGui::AlignTextToFramePadding();
    show_text(label);
    ImGui::SameLine(em(10.4F));
    ImGui::SetNextItemWidth(em(10.2F));
    text_box(("##" + label).c_str(), chosen);
    show_tooltip("Empty lets Billow choose");
    ImGui::SameLine(0, em(0.15F));
    if (!ImGui::BeginCombo(("##list" + label).c_str(), nullptr, ImGuiComboFlags_NoPreview)) {
      workspace_.mark(label + " grids");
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
  Role role_;
  std::vector<std::string> names_;
};

void show_import_dialog(Workspace& workspace, const Preset& draft, Role role) {
  workspace.session.attempt(
      [&] { workspace.dialog = {"Pick the grids", ImportDialog(workspace, draft, role)}; });
}

}  // namespace

void import_flow(Workspace& workspace, Role role, const std::string& path) {
  const Preset draft = with_path(workspace.session.preset(), role, path);
  if (!apply_files(workspace, draft, role) && !path.empty())
    show_import_dialog(workspace, draft, role);
}

void ask_to_import(Workspace& workspace, Role role) {
  pick_file(workspace, {.title = "Choose a folder of frames, or one of them",
                        .verb = "Choose",
                        .extension = "*",
                        .use = [&workspace, role](const std::filesystem::path& path) {
                          import_flow(workspace, role, path.string());
                          return !workspace.session.message.is_error;
                        }});
}

void ask_to_pick_grids(Workspace& workspace, Role role) {
  show_import_dialog(workspace, workspace.session.preset(), role);
}

void open_dropped(Workspace& workspace, const std::string& path, ImVec2 place) {
  std::error_code ignored;
  const bool is_folder = std::filesystem::is_directory(path, ignored);
  if (has_extension(path, picture_extensions) ||
      (is_folder && place.x >= workspace.item_rects["result"].min.x)) {
    take_look_from(workspace, path);
    return;
  }
  if (!is_folder && !has_extension(path, grid_extensions())) {
    open_preset(workspace, path);
    return;
  }
  const Rect& source = workspace.item_rects["source"];
  const bool is_on_source = place.x >= source.min.x && place.x < source.max.x;
  import_flow(workspace, is_on_source ? Role::source : Role::target, path);
}

}  // namespace billow
