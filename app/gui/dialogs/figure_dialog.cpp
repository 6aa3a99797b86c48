#include <fmt/format.h>

#include "formats/text.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"
#include "model/long_actions.hpp"

namespace billow {
namespace {

/// Gives `figure` all that the window shows now, and leaves it its size and its labels.
void take_from_window(const Workspace& workspace, FigureOptions& figure) {
  const Session& session = workspace.session;
  const Pins& pins = session.pins;
  const bool has_pins = !pins.on_show().empty();
  figure.panes = figure.panes == Panes::result ? Panes::result : Panes::flows;
  figure.arrangement = workspace.arrangement;
  figure.enlarged = workspace.enlarged_pane;
  if (has_pins && pins.display == PinDisplay::side_by_side) figure.panes = Panes::runs;
  if (session.compares_methods()) figure.panes = Panes::methods;
  figure.wipe = has_pins && pins.display == PinDisplay::wipe ? workspace.wipe : 0;
  figure.columns = pins.columns;
  figure.sweep = false;
  figure.view = session.viewer.options;
  figure.pan = vec3(workspace.pan, 0);
  figure.zoom = workspace.zoom;
  figure.guides = workspace.guides;
  if (const auto measured = session.viewer.options.measured)
    figure.compared = {static_cast<int>((*measured)[0]), static_cast<int>((*measured)[1])};
  figure.log = workspace.log_scale[static_cast<std::size_t>(workspace.plot)];
  figure.frame = session.playhead.frame();
}

class FigureDialog {
 public:
  /// It works on the workspace's own options, so the next figure is like this one.
  FigureDialog(Workspace& workspace, FigureOptions& figure)
      : workspace_(workspace), figure_(figure), last_(workspace.session.preset().frames) {
    workspace.session.playhead.set_playing(false);
    take_from_window(workspace, figure);
    figure.first = 1;
    if (figure.plot) figure.plot = workspace.plot;
  }

  bool operator()() {
    draw_size();
    figure_.plot ? checkbox("On white", figure_.white) : draw_view_choices();
    show_heading("Save as");
    if (figure_.plot) {
      for (const char* format : {"SVG", "PNG", "CSV"}) save_button(format, figure_.frame);
      if (figure_.plot == PlotKind::panes) save_button("JSON", figure_.frame);
    } else {
      save_button("PNG", figure_.frame);
      show_text(fmt::format("of frame {}, or", figure_.frame), theme::faint_text);
      ImGui::SameLine();
      save_button("MP4", last_);
      number("from", figure_.first, 1, workspace_.session.preset().frames);
      number("to", last_, 1, workspace_.session.preset().frames);
      if (figure_.wipe > 0) {
        checkbox("Sweep the wipe", figure_.sweep);
        ImGui::SameLine();
      }
    }
    ImGui::NewLine();
    show_text("A preset is saved beside it, from which billow figure makes it again.",
              theme::faint_text);
    return !marked_button(workspace_, "Cancel");
  }

 private:
  void checkbox(const char* label, bool& value) {
    ImGui::Checkbox(label, &value);
    workspace_.mark(label);
  }

  /// A number is only held to its limits once it has been typed in full.
  void number(const std::string& label, int& value, int least, int most) {
    ImGui::AlignTextToFramePadding();
    show_text(label, theme::faint_text);
    ImGui::SameLine();
    ImGui::SetNextItemWidth(em(3.4F));
    ImGui::InputInt(("##" + label).c_str(), &value, 0);
    workspace_.mark("figure " + label);
    if (!ImGui::IsItemActive()) value = std::clamp(value, least, std::max(least, most));
    ImGui::SameLine();
  }

  void draw_size() {
    number("Width", figure_.width, 64, 8192);
    number("Height", figure_.height, 64, 8192);
    for (const auto& [label, size] : {std::pair{"Slide", glm::ivec2(1920, 1080)},
                                      {"Page", {2100, 900}},
                                      {"Column", {1000, 700}}}) {
      if (toggle_button(label, size == glm::ivec2(figure_.width, figure_.height))) {
        figure_.width = size.x;
        figure_.height = size.y;
      }
      workspace_.mark(label);
      ImGui::SameLine(0, em(0.15F));
    }
    ImGui::NewLine();
    ImGui::AlignTextToFramePadding();
    show_text("Text", theme::faint_text);
    ImGui::SameLine();
    ImGui::SetNextItemWidth(em(10));
    ImGui::SliderInt("##text", &figure_.text, 0, 100, figure_.text > 0 ? "%d pixels" : "auto",
                     ImGuiSliderFlags_AlwaysClamp);
  }

  void draw_view_choices() {
    checkbox("Labels", figure_.labels);
    ImGui::SameLine();
    ImGui::BeginDisabled(figure_.view.mode == ViewMode::smoke);
    checkbox("Colour bar", figure_.colour_bar);
    ImGui::EndDisabled();
    ImGui::SameLine();
    checkbox("Inverted, on white", figure_.invert);
    ImGui::SameLine();
    if (figure_.panes == Panes::runs) {
      checkbox("Sources", figure_.columns.sources);
      ImGui::SameLine();
      checkbox("Target", figure_.columns.target);
      return;
    }
    ImGui::BeginDisabled(figure_.panes == Panes::methods);
    bool is_alone = figure_.panes == Panes::result;
    checkbox("The result alone", is_alone);
    if (figure_.panes <= Panes::result) figure_.panes = is_alone ? Panes::result : Panes::flows;
    ImGui::EndDisabled();
  }

  void save_button(const std::string& format, int frame) {
    if (marked_button(workspace_, format + "…")) {
      FigureOptions figure = figure_;
      figure.frame = frame;
      const std::string extension = '.' + lower_case(format);
      const std::string_view subject =
          figure.plot ? plot_names.at(static_cast<std::size_t>(*figure.plot)) : "figure";
      pick_file(workspace_,
                {.title = "Save as " + format,
                 .verb = "Save",
                 .extension = extension,
                 .name = std::string(subject) + extension,
                 .writes = true,
                 .use = [&session = workspace_.session, figure](const std::filesystem::path& path) {
                   ImGui::SetClipboardText(command_for_figure(path).c_str());
                   return start_figure(session, figure, path);
                 }});
    }
    ImGui::SameLine();
  }

  Workspace& workspace_;
  FigureOptions& figure_;
  int last_;
};

}  // namespace

void ask_to_save_views(Workspace& workspace) {
  workspace.dialog = {"Save the views", FigureDialog(workspace, workspace.views_figure)};
}

void ask_to_save_plot(Workspace& workspace) {
  workspace.dialog = {"Save the plot", FigureDialog(workspace, workspace.plot_figure)};
}

}  // namespace billow
