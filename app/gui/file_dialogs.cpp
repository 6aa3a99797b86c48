#include <fmt/format.h>

#include "gui/dialogs.hpp"
#include "gui/theme.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

class FilePicker {
 public:
  FilePicker(Workspace& workspace, FileRequest request)
      : workspace_(workspace), request_(std::move(request)) {
    enter(workspace.folder);
  }

  bool operator()() {
    show_text(folder_.string(), theme::faint_text);
    bool chosen = draw_listing();
    ImGui::SetNextItemWidth(em(30));
    if (wants_focus_) ImGui::SetKeyboardFocusHere();
    chosen |= text_box("##name", request_.name);
    // Setting the focus fails while the dialog is still growing, so it is retried.
    wants_focus_ = wants_focus_ && !ImGui::IsItemActive() && !ImGui::IsAnyMouseDown();
    chosen |= marked_button(workspace_, request_.verb);
    ImGui::SameLine();
    if (marked_button(workspace_, "Cancel")) return false;
    return !chosen || !choose();
  }

 private:
  void enter(const fs::path& folder) {
    folder_ = folder.lexically_normal();
    names_ = {"../"};
    std::error_code error;
    for (fs::directory_iterator entry(folder_, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
      std::error_code ignored;
      const std::string name = entry->path().filename().string();
      const bool is_folder = entry->is_directory(ignored);
      const bool is_wanted =
          request_.extension == "*" ||
          (!request_.extension.empty() && entry->path().extension() == request_.extension);
      if (!name.starts_with('.') && (is_folder || is_wanted))
        names_.push_back(is_folder ? name + '/' : name);
    }
    std::sort(names_.begin() + 1, names_.end(), [](const std::string& a, const std::string& b) {
      return a.back() == '/' && b.back() != '/' ? true
                                                : (a.back() == '/') == (b.back() == '/') && a < b;
    });
    if (error)
      workspace_.session.message = {
          .text = fmt::format("cannot list {}: {}", folder_.string(), error.message()),
          .is_error = true};
  }

  /// Returns whether a file was double-clicked.
  bool draw_listing() {
    std::optional<std::string> clicked;
    if (ImGui::BeginListBox("##files", {em(30), em(13)})) {
      for (const std::string& name : names_) {
        if (selectable_text(name, name == request_.name)) clicked = name;
      }
      ImGui::EndListBox();
    }
    if (!clicked) return false;
    if (clicked->back() == '/') {
      enter(folder_ / *clicked);
      return false;
    }
    return std::exchange(request_.name, *clicked) == *clicked;
  }

  /// Returns whether the picker is done.
  bool choose() {
    const char* home = std::getenv("HOME");
    const bool from_home = request_.name.starts_with("~/") && home != nullptr;
    fs::path path = (from_home ? fs::path(home) / request_.name.substr(2) : folder_ / request_.name)
                        .lexically_normal();
    std::error_code ignored;
    wants_focus_ = true;
    if (request_.extension.starts_with('.') && fs::is_directory(path, ignored)) {
      enter(path);
      request_.name.clear();
      return false;
    }
    const bool is_as_typed = !request_.writes && fs::exists(path, ignored);
    if (!is_as_typed && request_.extension != "*" && path.extension() != request_.extension)
      path += request_.extension;
    if (fs::is_directory(path.parent_path(), ignored)) workspace_.folder = path.parent_path();
    if (!request_.writes || !fs::exists(path, ignored)) return request_.use(path);
    ask(workspace_, "Replace the file?", path.string() + " exists.",
        {{"Replace", [use = request_.use, path] { use(path); }}});
    return true;
  }

  Workspace& workspace_;
  FileRequest request_;
  fs::path folder_;
  std::vector<std::string> names_;
  bool wants_focus_ = true;
};

}  // namespace

void pick_file(Workspace& workspace, FileRequest request) {
  std::string title = request.title;
  workspace.dialog = {std::move(title), FilePicker(workspace, std::move(request))};
}

void confirm_unsaved_changes(Workspace& workspace, const Action& action) {
  const Document& document = workspace.session.document();
  if (!document.has_unsaved_changes()) {
    action();
    return;
  }
  ask(workspace, "Save your changes?", document.name() + " has changes that are not saved.",
      {{"Save", [&workspace, action] { save(workspace, action); }}, {"Discard", action}});
}

void open_preset(Workspace& workspace, const std::string& name_or_path) {
  // The file is checked first, so that the user is not asked to save for one that cannot open.
  if (!workspace.session.attempt([&] { Worker::check(Document::open(name_or_path).preset()); }))
    return;
  confirm_unsaved_changes(workspace, [&workspace, name_or_path] {
    if (!workspace.session.open(name_or_path)) return;
    workspace.selected.reset();
    workspace.draft.reset();
    workspace.tour_step.reset();
    workspace.pan = glm::vec2(0.5F);
    workspace.zoom = 1;
  });
}

void ask_to_open(Workspace& workspace) {
  pick_file(workspace, {.title = "Open a preset",
                        .verb = "Open",
                        .extension = ".json",
                        .use = [&workspace](const fs::path& path) {
                          workspace.session.message = {};
                          open_preset(workspace, path.string());
                          return !workspace.session.message.is_error;
                        }});
}

void save(Workspace& workspace, const Action& then) {
  const Document& document = workspace.session.document();
  if (!document.is_file()) {
    ask_to_save_as(workspace, then);
  } else if (workspace.session.save_as(document.origin())) {
    then();
  }
}

void ask_to_save_as(Workspace& workspace, const Action& then) {
  const std::string name =
      fs::path(workspace.session.document().name()).replace_extension(".json").string();
  pick_file(workspace, {.title = "Save the preset",
                        .verb = "Save",
                        .extension = ".json",
                        .name = name,
                        .writes = true,
                        .use = [&workspace, then](const fs::path& path) {
                          const bool saved = workspace.session.save_as(path);
                          if (saved) then();
                          return saved;
                        }});
}

void offer_recovery(Workspace& workspace) {
  const std::optional<Recovery::Orphan> orphan = Recovery::find_orphan();
  if (!orphan) return;
  const auto forget = [file = orphan->file] {
    std::error_code ignored;
    fs::remove(file, ignored);
  };
  const auto recover = [&session = workspace.session, orphan = *orphan, forget] {
    if (!session.attempt([&] { session.replace(Document::edited(orphan.origin, orphan.preset)); }))
      return;
    forget();
    session.end_gesture();
  };
  ask(workspace, "Recover your work?",
      "Billow stopped with unsaved changes to " + orphan->origin + ".",
      {{"Recover", recover}, {"Discard", forget}});
}

}  // namespace billow
