#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "formats/pictures/video.hpp"
#include "formats/readers.hpp"
#include "formats/style_file.hpp"
#include "gl/objects.hpp"
#include "grid/size.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/panels/sidebar_tab.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/imgui_versions.hpp"
#include "gui/widgets/theme.hpp"
#include "import/find/catalogue.hpp"
#include "import/find/collection.hpp"
#include "model/long_actions.hpp"
#include "pipeline/overview.hpp"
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
  if (has_other_target) {
    workspace.session.playhead.seek(1);
    workspace.session.pins.hide_all();
    workspace.forget_the_scene();
  }
  workspace.draft.reset();
  workspace.selected.reset();
  workspace.tool = Tool::inspect;
  workspace.sidebar = SidebarTab::scene;
  workspace.edited_role = role;
  return true;
}

/// What some files have turned out to hold, with one choice of options.
struct ImportTrial {
  OpenFiles files;
  std::vector<std::string> grids;
  SharedShot shot;  ///< It is null if they cannot be used so.
  std::array<std::string, 3> detected;
  Image overview;
  double bytes = 0;
  std::string error;
};

ImportTrial try_import(const Preset& draft, Role role, const Preset& current, ImportTrial last) {
  ImportTrial trial{std::move(last.files), std::move(last.grids)};
  try {
    if (trial.grids.empty()) {
      const Catalogue catalogue({.path = draft.flow(role).files.path});
      for (const Track& track : catalogue.tracks()) {
        if (track.header.kind != GridHeader::Kind::other) trial.grids.push_back(track.name);
      }
    }
    trial.shot = opened(draft, role, current, trial.files);
    trial.files = trial.shot->files();
    const Selection& selection = trial.files.flow(role)->selection();
    std::vector<std::string> parts;
    std::ranges::transform(selection.velocity, std::back_inserter(parts), &Track::name);
    trial.detected = {
        selection.density.name, parts.empty() ? "none" : fmt::format("{}", fmt::join(parts, ",")),
        selection.obstacles ? selection.obstacles->name
                            : (trial.files.flow(role)->has_obstacles() ? "nan" : "none")};
    report_progress("Drawing some frames", 0, 1);
    constexpr int overview_height = 256;
    trial.overview = draw_overview(*trial.files.flow(role), overview_height);
    report_progress("Finding the smoke", 0, 1);
    trial.bytes = Worker::bytes_to_watch(*trial.shot);
    Worker::check(*trial.shot);
  } catch (const InputError& fault) {
    trial.error = fault.what();
  }
  return trial;
}

/// Shows what the drafted options give, and starts nothing until the user agrees. The files are
/// read in the background.
class ImportDialog {
 public:
  ImportDialog(Workspace& workspace, Preset draft, Role role)
      : workspace_(workspace), draft_(std::move(draft)), role_(role) {
    trial_->files = workspace.session.shot().files();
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
    pick_grid("Density", files.density, trial_->detected[0]);
    pick_grid("Velocity", files.velocity, trial_->detected[1]);
    pick_grid("Obstacles", files.obstacles, trial_->detected[2]);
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
    // A click while the files are being read counts once they are.
    is_agreed_ = marked_button(workspace_, "Import") || is_agreed_;
    if (is_agreed_ && draft_ == tried_ && !is_reading()) {
      is_agreed_ = false;
      if (trial_->shot && apply_files(workspace_, trial_->shot, role_)) return false;
    }
    ImGui::SameLine();
    return !marked_button(workspace_, "Cancel");
  }

 private:
  bool is_reading() const {
    return std::ranges::count(workspace_.session.tasks(), reading_.get(),
                              &std::shared_ptr<Task>::get) > 0;
  }

  void try_draft() {
    Session& session = workspace_.session;
    tried_ = draft_;
    session.message = {};
    // Each trial has a place of its own, so one that is given up cannot disturb the next.
    trial_ = std::make_shared<ImportTrial>(ImportTrial{trial_->files, trial_->grids});
    const auto work = [&session, draft = draft_, role = role_, current = session.preset(),
                       last = *trial_, place = std::weak_ptr(trial_)](const Execution&) {
      return [&session, place, trial = try_import(draft, role, current, last)] {
        if (const auto wanted = place.lock()) {
          *wanted = trial;
          if (!trial.error.empty()) session.message = {trial.error, true};
        }
      };
    };
    const std::shared_ptr<Task> task = session.start_task("Opening the files", work);
    // Closing the dialog, or trying other options, lets go of this and so cancels the task.
    reading_ = {task.get(), [task](Task*) { task->cancel(); }};
  }

  void draw_summary() {
    if (is_reading()) {
      const auto [activity, share_done] = reading_->status();
      ImGui::ProgressBar(share_done, {em(24), 2 * ImGui::GetTextLineHeight()}, activity.c_str());
      workspace_.mark("import progress");
    }
    if (is_reading() || !trial_->shot) return;
    const Sequence& flow = *trial_->files.flow(role_);
    show_text(fmt::format(
        "{} frames of {} cells, from {}.\nThe result is {}, by the method {}, and needs {}.",
        flow.frames(), describe(flow.grid()), flow.header().format, trial_->shot->description(),
        trial_->shot->preset().method, describe_bytes(trial_->bytes)));
    workspace_.mark("import summary");
    draw_frames();
  }

  void draw_frames() {
    const Image& image = trial_->overview;
    if (image.rgba.empty()) return;
    if (std::exchange(shown_, trial_) != trial_) canvas_->upload(image);
    const float aspect = static_cast<float>(image.width) / static_cast<float>(image.height);
    const float height = std::min(em(8), em(24) / aspect);
    ImGui::InvisibleButton("overview", {height * aspect, height});
    draw_canvas(*canvas_, ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
    workspace_.mark("import overview");
    show_tooltip("The first, the middle and the last frame, as Billow reads them");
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
    for (const std::string& name : trial_->grids) {
      if (selectable_text(name, name == chosen)) chosen = name;
      workspace_.mark("grid " + name);
    }
    ImGui::EndCombo();
  }

  Workspace& workspace_;
  Preset draft_;
  Role role_;
  Preset tried_;  ///< The trial is of this draft.
  std::shared_ptr<ImportTrial> trial_ = std::make_shared<ImportTrial>();
  std::shared_ptr<Task> reading_;
  std::shared_ptr<Canvas> canvas_ = std::make_shared<Canvas>();
  std::shared_ptr<ImportTrial> shown_;  ///< The canvas has the overview of this one.
  bool is_agreed_ = false;
};

void show_import_dialog(Workspace& workspace, const Preset& draft, Role role) {
  workspace.session.attempt([&] {
    workspace.dialog = {fmt::format("Import the {}", name_of(role)),
                        ImportDialog(workspace, draft, role)};
  });
}

/// Frames are a result if they are dropped on the result, or among runs that stand side by side.
bool is_a_result_to_compare(Workspace& workspace, const std::string& path, ImVec2 place) {
  const View* view = workspace.session.viewer.view().get();
  const bool has_columns =
      view != nullptr && !view->request.runs.empty() && !view->request.with_figures;
  if (view == nullptr || (!has_columns && !workspace.item_rects["result"].holds(place)))
    return false;
  try {
    return !find_grid_series(path).empty();
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

void import_flow(Workspace& workspace, Role role, const std::string& path) {
  Preset draft = workspace.session.preset();
  if (role == Role::target && !path.empty()) {
    draft.frames = most_frames;
    draft.camera = {.yaw = draft.camera.yaw, .pitch = draft.camera.pitch};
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
  constexpr std::array<std::string_view, 4> mesh_extensions{".ply", ".obj", ".gz", ".bobj"};
  if (has_extension(path, mesh_extensions) ||
      std::filesystem::is_directory(std::filesystem::path(path) / "mesh", ignored)) {
    Session& session = workspace.session;
    const Preset& now = session.preset();
    session.attempt([&] {
      session.edit(texture_preset(
          path, session.shot().has_meshes() ? now.appearance.files.exemplar : "builtin:foam", {}));
    });
  } else if (is_style_file(path)) {
    start_style(workspace.session, path);
  } else if (is_a_result_to_compare(workspace, path, place)) {
    workspace.session.pin_files(path);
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
