#include <fmt/format.h>

#include "bake/bake_checks.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"
#include "model/command_line.hpp"
#include "model/long_actions.hpp"

namespace billow {
namespace {

class ExportDialog {
 public:
  explicit ExportDialog(Workspace& workspace)
      : workspace_(workspace),
        options_(workspace.export_options),
        last_(std::min(workspace.last_exported_frame.value_or(most_frames),
                       workspace.session.preset().frames)) {
    const std::filesystem::path name = workspace.session.document().name();
    folder_ = (workspace.folder / name.stem()).string();
    last_ = std::max(last_, 1);
    options_.first_frame =
        std::min(std::max(options_.first_frame, workspace.session.shot().first_frame()), last_);
    options_.overwrite = options_.resume = false;
  }

  bool operator()() {
    // Both parts have a fixed size, so that no control moves as others come and go.
    const float height = std::min(em(28), ImGui::GetIO().DisplaySize.y - em(11));
    if (ImGui::BeginChild("choices", {em(34), height})) {
      draw_destination();
      draw_range();
      draw_formats();
    }
    ImGui::EndChild();

    Session& session = workspace_.session;
    Preset preset = as_shown(session.document());
    workspace_.last_exported_frame = last_ < preset.frames ? std::optional(last_) : std::nullopt;
    // A part of the run is framed as the whole is in the window.
    if (last_ < preset.frames && preset.target.grid.dim() == 3 && session.shot().smoke())
      preset.camera.frames = preset.framed_frames();
    preset.frames = last_;
    options_.folder = workspace_.folder / folder_;
    const bool is_in_range = options_.first_frame >= 1 && options_.first_frame <= last_ &&
                             last_ <= session.preset().frames;
    if (ImGui::BeginChild("notes", {em(34), em(3.5F)})) {
      show_text("Every frame is computed afresh, as the command line would.", theme::faint_text);
      if (!is_in_range)
        show_text(fmt::format("The run has the frames 1 to {}.", session.preset().frames),
                  theme::warning);
      if (is_in_range && options_.overwrite) draw_deletion_note(preset);
    }
    ImGui::EndChild();
    ImGui::BeginDisabled(!is_in_range || folder_.empty() || options_.exports.formats.empty());
    const bool started =
        marked_button(workspace_, "Export") && start_export(session, preset, options_);
    ImGui::SameLine();
    if (marked_button(workspace_, "Copy the command line")) {
      ImGui::SetClipboardText(command_line(session.document(), preset, options_).c_str());
    }
    ImGui::EndDisabled();
    ImGui::SameLine();
    return !marked_button(workspace_, "Cancel") && !started;
  }

 private:
  void draw_destination() {
    ImGui::SetNextItemWidth(em(25));
    text_box("##folder", folder_);
    workspace_.mark("export folder");
    ImGui::SameLine();
    if (marked_button(workspace_, "Browse…")) {
      const std::string name = std::filesystem::path(folder_).filename().string();
      pick_file(workspace_, {.title = "Export into a folder",
                             .verb = "Choose",
                             .name = name,
                             .writes = true,
                             .use = [dialog = *this](const std::filesystem::path& path) mutable {
                               dialog.folder_ = path.string();
                               dialog.workspace_.dialog = {"Export", dialog};
                               return true;
                             }});
    }
    ImGui::Checkbox("Replace a bake that is there", &options_.overwrite);
    ImGui::SameLine();
    options_.resume &= !options_.overwrite;
    if (ImGui::Checkbox("Continue it", &options_.resume)) options_.overwrite = false;
  }

  /// The folder is only listed again when the note could have changed.
  void draw_deletion_note(const Preset& preset) {
    const auto subject = std::tuple(options_.folder, options_.first_frame, last_);
    if (std::exchange(noted_, subject) != subject)
      workspace_.session.attempt([&] {
        const SharedShot shot = workspace_.session.shot().with(preset);
        notes_ = notes_on_folder(*shot, options_, RemainingWork(*shot, options_));
      });
    for (const std::string& note : notes_.sentences) show_wrapped(note + '.', theme::warning);
  }

  void draw_range() {
    const int frames = workspace_.session.preset().frames;
    const int current = workspace_.session.playhead.frame();
    int& first = options_.first_frame;
    show_heading("Frames");
    if (toggle_button("All", first == 1 && last_ == frames))
      std::tie(first, last_) = std::pair(1, frames);
    ImGui::SameLine();
    if (toggle_button("This frame", first == current && last_ == current)) first = last_ = current;
    workspace_.mark("This frame");
    for (int* end : {&first, &last_}) {
      ImGui::SameLine();
      show_text(end == &first ? "  from" : "to", theme::faint_text);
      ImGui::SameLine();
      ImGui::SetNextItemWidth(em(4));
      ImGui::InputInt(end == &first ? "##first" : "##last", end, 0);
      workspace_.mark(end == &first ? "first frame" : "last frame");
    }
  }

  void draw_formats() {
    show_heading("Files");
    ExportOptions& exports = options_.exports;
    constexpr int formats_in_a_row = 3;
    for (int count = 0; const Writer* writer : bake_writers()) {
      if (!ExportOptions::suits(*writer, workspace_.session.shot())) {
        std::erase(exports.formats, writer->name);
        continue;
      }
      if (const int column = count++ % formats_in_a_row; column > 0)
        ImGui::SameLine(em(11) * static_cast<float>(column));
      const std::string label(writer->label);
      bool is_chosen = find_writer(exports.writers(), writer->name) != nullptr;
      if (ImGui::Checkbox(label.c_str(), &is_chosen) &&
          std::erase(exports.formats, writer->name) == 0)
        exports.formats.emplace_back(writer->name);
      workspace_.mark(label);
    }
    ImGui::BeginDisabled(!exports.has_fields());
    bool all = !exports.fields.empty();
    if (ImGui::Checkbox("Arrays and volumes with detail, target and source", &all))
      exports.fields.assign(all ? 1 : 0, "all");
    ImGui::EndDisabled();
    ImGui::BeginDisabled(!options_.exports.has_pictures());
    ParameterForm(workspace_).rows("picture.", is_a_picture_control);
    ImGui::EndDisabled();
    for (const auto& [format, keys] :
         {std::pair{"vdb", "vdb."}, {"mp4", "video."}, {"flipbook", "flipbook."}}) {
      if (find_writer(exports.writers(), format) != nullptr) ParameterForm(workspace_).rows(keys);
    }
  }

  Workspace& workspace_;
  BakeOptions& options_;
  std::string folder_;
  int last_;
  std::tuple<std::filesystem::path, int, int> noted_;
  BakeNotes notes_;
};

}  // namespace

void ask_to_export(Workspace& workspace) { workspace.dialog = {"Export", ExportDialog(workspace)}; }

}  // namespace billow
