#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/memory.hpp"
#include "formats/pictures/video.hpp"
#include "formats/readers.hpp"
#include "grid/size.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/panels/sidebar_tab.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"
#include "import/find/catalogue.hpp"
#include "pipeline/upres.hpp"
#include "preset/changes.hpp"
#include "preset/texture.hpp"

namespace billow {
namespace {

/// Opens the files of `draft`. A target that replaces a built-in one starts from the choices of
/// `billow upres`. If the other flow is simulated, it takes the dimension of the files.
SharedShot opened(Preset draft, Role role, const Preset& current, OpenFiles files) {
  open_files(draft, files);
  const bool is_new_kind =
      !current.target.is_imported() || draft.target.grid.dim() != draft.source.grid.dim();
  if (role == Role::target && is_new_kind) take_upres_defaults(draft, files);
  return open_shot(in_dimension(draft, draft.flow(role).grid.dim()), files);
}

bool apply_files(Workspace& workspace, const SharedShot& shot, Role role) {
  const bool has_other_target =
      shot->preset().target.files.path != workspace.session.preset().target.files.path;
  if (!workspace.session.edit(shot)) return false;
  if (has_other_target) workspace.session.playhead.seek(1);
  workspace.draft.reset();
  workspace.selected.reset();
  workspace.tool = Tool::inspect;
  workspace.sidebar = SidebarTab::scene;
  workspace.edited_role = role;
  return true;
}

/// Shows what the drafted options give, and starts nothing until the user agrees.
class ImportDialog {
 public:
  ImportDialog(Workspace& workspace, Preset draft, Role role)
      : workspace_(workspace),
        draft_(std::move(draft)),
        role_(role),
        files_(workspace.session.shot().files()) {
    const Catalogue catalogue({.path = draft_.flow(role).files.path});
    for (const Track& track : catalogue.tracks()) {
      if (track.header.kind != GridHeader::Kind::other) names_.push_back(track.name);
    }
    try_draft();
  }

  bool operator()() {
    ImportOptions& files = draft_.flow(role_).files;
    show_text(files.path, theme::faint_text);
    draw_summary();
    if (role_ == Role::target) {
      ParameterForm form(workspace_, draft_);
      form.row("upres");
      form.row("motion_upres");
    }
    pick_grid("Density", files.density, detected_[0]);
    pick_grid("Velocity", files.velocity, detected_[1]);
    pick_grid("Obstacles", files.obstacles, detected_[2]);
    if (ImGui::TreeNode("How to read them")) {
      ParameterForm(workspace_, draft_)
          .rows(fmt::format("{}.files.", name_of(role_)), [](std::string_view name) {
            return name != "density" && name != "velocity" && name != "obstacles" &&
                   name != "follow";
          });
      ImGui::TreePop();
    }
    // Each change reads the files again, so it waits until its control is let go.
    if (draft_ != tried_ && !ImGui::IsAnyItemActive()) try_draft();
    const bool agrees = marked_button(workspace_, "Import");
    if (agrees) try_draft();
    if (agrees && result_ && apply_files(workspace_, result_, role_)) return false;
    ImGui::SameLine();
    return !marked_button(workspace_, "Cancel");
  }

 private:
  void try_draft() {
    Session& session = workspace_.session;
    tried_ = draft_;
    result_.reset();
    session.message = {};
    session.attempt([&] {
      result_ = opened(draft_, role_, session.preset(), files_);
      files_ = result_->files();
      const Selection& selection = files_.flow(role_)->selection();
      std::vector<std::string> parts;
      parts.reserve(selection.velocity.size());
      for (const Track& part : selection.velocity) parts.push_back(part.name);
      detected_ = {selection.density.name,
                   parts.empty() ? "none" : fmt::format("{}", fmt::join(parts, ",")),
                   selection.obstacles ? selection.obstacles->name : "none"};
      bytes_ = Worker::bytes_to_watch(*result_);
      Worker::check(*result_);
    });
  }

  void draw_summary() {
    if (!result_) return;
    const Sequence& flow = *files_.flow(role_);
    show_text(fmt::format(
        "{} frames of {} cells, from {}.\nThe result is {}, by the method {}, and needs {}.",
        flow.frames(), describe(flow.grid()), flow.header().format, result_->description(),
        result_->preset().method, describe_bytes(bytes_)));
    workspace_.mark("import summary");
  }

  /// The box shows the grid that was detected, until the user names another.
  void pick_grid(const std::string& label, std::string& chosen, const std::string& detected) {
    ImGui::AlignTextToFramePadding();
    show_text(label);
    ImGui::SameLine(em(10.5F));
    ImGui::SetNextItemWidth(em(10.2F));
    std::string shown = chosen.empty() ? detected : chosen;
    const std::string before = shown;
    text_box(("##" + label).c_str(), shown);
    if (shown != before) chosen = shown;
    workspace_.mark(fmt::format("{} is {}", label, shown));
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
  OpenFiles files_;
  std::vector<std::string> names_;
  Preset tried_;  ///< The members below are for this draft.
  SharedShot result_;
  std::array<std::string, 3> detected_;
  double bytes_ = 0;
};

void show_import_dialog(Workspace& workspace, const Preset& draft, Role role) {
  workspace.session.attempt([&] {
    workspace.dialog = {fmt::format("Import the {}", name_of(role)),
                        ImportDialog(workspace, draft, role)};
  });
}

}  // namespace

void import_flow(Workspace& workspace, Role role, const std::string& path) {
  Preset draft = workspace.session.preset();
  if (role == Role::target && !path.empty()) {
    draft.frames = most_frames;
    if (!draft.target.is_imported()) {
      draft.upres = UpresRequest{}.factor;
      draft.motion_upres = UpresRequest{}.motion;
    }
    if (!workspace.session.document().is_file()) draft.description.clear();
  }
  draft.flow(role).files = {.path = path};
  if (path.empty()) {
    workspace.session.attempt(
        [&] { apply_files(workspace, workspace.session.shot().with(draft), role); });
  } else {
    show_import_dialog(workspace, draft, role);
  }
}

void ask_to_import(Workspace& workspace, Role role) {
  pick_file(workspace, {.title = "Choose a folder of frames, or one of them",
                        .verb = "Choose",
                        .extension = "*",
                        .use = [&workspace, role](const std::filesystem::path& path) {
                          import_flow(workspace, role, path.string());
                          return workspace.dialog.has_value();
                        }});
}

void ask_to_pick_grids(Workspace& workspace, Role role) {
  show_import_dialog(workspace, workspace.session.preset(), role);
}

void open_dropped(Workspace& workspace, const std::string& path, ImVec2 place) {
  std::error_code ignored;
  const bool is_folder = std::filesystem::is_directory(path, ignored);
  constexpr std::array<std::string_view, 3> mesh_extensions{".ply", ".obj", ".gz"};
  if (has_extension(path, mesh_extensions) ||
      std::filesystem::is_directory(std::filesystem::path(path) / "mesh", ignored)) {
    Session& session = workspace.session;
    const Preset& now = session.preset();
    session.attempt([&] {
      session.edit(texture_preset(
          path, session.shot().has_meshes() ? now.appearance.files.exemplar : "builtin:foam", {}));
    });
  } else if (has_extension(path, picture_extensions) || is_video_file(path) ||
             (is_folder && workspace.item_rects["result"].holds(place))) {
    take_look_from(workspace, path);
  } else if (!is_folder && !has_extension(path, grid_extensions()) && !path.ends_with(".pvd")) {
    open_preset(workspace, path);
  } else {
    import_flow(workspace,
                workspace.item_rects["source"].holds(place) ? Role::source : Role::target, path);
  }
}

}  // namespace billow
