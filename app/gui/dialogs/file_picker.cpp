#include <fmt/format.h>
#include <imgui_internal.h>

#include "gui/dialogs/dialogs.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"

namespace billow {
namespace {

namespace fs = std::filesystem;

class FilePicker {
 public:
  FilePicker(Workspace& workspace, FileRequest request)
      : workspace_(workspace), request_(std::move(request)), proposed_name_(request_.name) {
    enter(request_.writes || workspace.input_folder.empty() ? workspace.folder
                                                            : workspace.input_folder);
  }

  bool operator()() {
    show_text(folder_.string(), theme::faint_text);
    draw_places();
    ImGui::SameLine();
    bool chosen = draw_listing();
    ImGui::SetNextItemWidth(em(30));
    if (wants_focus_) ImGui::SetKeyboardFocusHere();
    // Enter goes into a folder even where one may be chosen; the button chooses it.
    if (text_box("##name", request_.name)) chosen = request_.name.empty() || !enter_named_folder();
    workspace_.mark("file name");
    // Setting the focus fails while the dialog is still growing, so it is retried.
    wants_focus_ = wants_focus_ && !ImGui::IsItemActive() && !ImGui::IsAnyMouseDown();
    chosen |= marked_button(workspace_, request_.verb);
    ImGui::SameLine();
    if (marked_button(workspace_, "New folder")) make_folder();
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
    std::ranges::sort(names_.begin() + 1, names_.end(), {}, [](const std::string& name) {
      return std::pair(name.back() != '/', std::string_view(name));
    });
    if (error)
      workspace_.session.message = {
          .text = fmt::format("cannot list {}: {}", folder_.string(), error.message()),
          .is_error = true};
  }

  void draw_places() {
    std::error_code ignored;
    std::vector<std::pair<std::string, fs::path>> places{{"Home", home()}};
    for (const char* name : {"Desktop", "Documents", "Downloads"})
      places.emplace_back(name, home() / name);
    places.insert(places.end(), {{"Last read", workspace_.input_folder},
                                 {"Last saved", workspace_.folder},
                                 {"Started in", fs::current_path(ignored)},
                                 {"Computer", "/"}});
    ImGui::BeginGroup();
    for (const auto& [name, place] : places) {
      if (!fs::is_directory(place, ignored)) continue;
      if (toggle_button(name, fs::equivalent(place, folder_, ignored), em(6.5F))) enter(place);
      workspace_.mark("place " + name);
      show_tooltip(place.string());
    }
    ImGui::EndGroup();
  }

  static fs::path home() {
    const char* folder = std::getenv("HOME");
    return folder != nullptr ? folder : "/";
  }

  fs::path named_path() const {
    const std::string& name = request_.name;
    fs::path path =
        (name.starts_with("~/") ? home() / name.substr(2) : folder_ / name).lexically_normal();
    return path.has_filename() ? path : path.parent_path();
  }

  /// Returns whether the typed name is that of a folder.
  bool enter_named_folder() {
    std::error_code ignored;
    wants_focus_ = true;
    if (!fs::is_directory(named_path(), ignored)) return false;
    enter(named_path());
    request_.name = proposed_name_;
    ImGui::ClearActiveID();  // The box would otherwise keep its own text.
    return true;
  }

  void make_folder() {
    workspace_.session.attempt([&] {
      if (request_.name.empty() || request_.name == proposed_name_)
        throw std::runtime_error("Type the name of the new folder first.");
      fs::create_directory(named_path());
      enter_named_folder();
    });
  }

  /// Returns whether a file was double-clicked.
  bool draw_listing() {
    std::optional<std::string> clicked;
    if (ImGui::BeginListBox("##files", {em(23.1F), em(13)})) {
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
    fs::path path = named_path();
    std::error_code ignored;
    wants_focus_ = true;
    if (request_.extension.starts_with('.') && enter_named_folder()) return false;
    const bool is_as_typed = !request_.writes && fs::exists(path, ignored);
    if (!is_as_typed && request_.extension.starts_with('.') &&
        path.extension() != request_.extension)
      path += request_.extension;
    if (fs::is_directory(path.parent_path(), ignored))
      (request_.writes ? workspace_.folder : workspace_.input_folder) = path.parent_path();
    if (!request_.writes || !fs::is_regular_file(path, ignored)) return request_.use(path);
    ask(workspace_, "Replace the file?", path.string() + " exists.",
        {{"Replace", [use = request_.use, path] { use(path); }}});
    return true;
  }

  Workspace& workspace_;
  FileRequest request_;
  std::string proposed_name_;
  fs::path folder_;
  std::vector<std::string> names_;
  bool wants_focus_ = true;
};

}  // namespace

void pick_file(Workspace& workspace, FileRequest request) {
  std::string title = request.title;
  workspace.dialog = {std::move(title), FilePicker(workspace, std::move(request))};
}

}  // namespace billow
