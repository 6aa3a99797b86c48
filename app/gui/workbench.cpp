#include "gui/workbench.hpp"

#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include "formats/pictures/png.hpp"
#include "gui/commands.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/panels/panels.hpp"
#include "gui/widgets/imgui_versions.hpp"
#include "gui/widgets/theme.hpp"

namespace billow {
namespace {

void panel(const char* name, ImVec2 from, ImVec2 to, FunctionRef<void()> contents) {
  ImGui::SetNextWindowPos(from);
  ImGui::SetNextWindowSize({to.x - from.x, to.y - from.y});
  constexpr ImGuiWindowFlags fixed =
      ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoScrollWithMouse |
      ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoBringToFrontOnFocus;
  if (ImGui::Begin(name, nullptr, fixed)) contents();
  ImGui::End();
}

enum class SectionStyle : std::uint8_t { plain, card };

/// Draws a part of the main column. A `height` of 0 or less takes the remaining space, less that
/// amount.
void section(const char* name, float height, FunctionRef<void()> contents,
             SectionStyle style = SectionStyle::plain) {
  const bool card = style == SectionStyle::card;
  ImGui::PushStyleColor(ImGuiCol_ChildBg, packed_colour(theme::control, card ? 0.7F : 0));
  const ImGuiWindowFlags flags = ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse;
  if (begin_child(name, {0, height}, flags, card ? Padding::inside : Padding::none)) contents();
  ImGui::EndChild();
  ImGui::PopStyleColor();
}

/// Returns a hash that changes whenever the timeline, a pin or a task does.
std::size_t progress_hash(const Session& session) {
  std::size_t mix = session.playhead.frame();
  const auto add = [&](std::size_t value) { mix = mix * 31 + value; };
  const auto add_run = [&](std::span<const Timeline::Slot> slots) {
    for (const Timeline::Slot& slot : slots)
      add(static_cast<std::size_t>(slot.status()) + (slot.measures.has(session.measure) ? 8 : 0));
  };
  add_run(session.run().overview().slots);
  for (const PinnedRun& pin : session.pins.all()) add_run(pin.slots());
  for (const std::shared_ptr<Task>& task : session.tasks())
    add(1 + static_cast<std::size_t>(1e6F * task->status().share_done));
  return mix;
}

/// Measuring takes time, so it is only done for the plot that is on show.
void ask_for_what_the_plot_needs(Workspace& workspace) {
  const PlotKind plot = workspace.shown_items.contains("plot") ? workspace.plot : PlotKind::time;
  ViewOptions& options = workspace.session.viewer.options;
  options.spectra = plot == PlotKind::spectra;
  options.measured.reset();
  if (const View* view = workspace.session.viewer.view().get();
      view != nullptr && plot == PlotKind::panes)
    options.measured = {place_to_measure(workspace, *view, 0),
                        place_to_measure(workspace, *view, 1)};
  workspace.session.measure = measure_for(plot);
}

/// Lets the user drag a strip between two panels, and returns how far that went in this frame, in
/// em.
float drag_border(Workspace& workspace, const std::string& name, const Rect& strip) {
  const ImGuiIO& io = ImGui::GetIO();
  const bool is_upright = strip.height() > strip.width();
  workspace.mark(name, strip);
  const bool is_pointed = strip.holds(io.MousePos) && !ImGui::IsAnyItemActive() &&
                          !ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
  if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) workspace.dragged_border.clear();
  const bool is_dragged = workspace.dragged_border == name;
  if (is_pointed && ImGui::IsMouseClicked(ImGuiMouseButton_Left)) workspace.dragged_border = name;
  if (!is_pointed && !is_dragged) return 0;
  ImGui::SetMouseCursor(is_upright ? ImGuiMouseCursor_ResizeEW : ImGuiMouseCursor_ResizeNS);
  ImGui::GetForegroundDrawList()->AddRectFilled(strip.min, strip.max,
                                                packed_colour(theme::accent, 0.35F));
  if (!is_dragged) return 0;
  return (is_upright ? io.MousePos.x - (strip.min.x + strip.max.x) / 2
                     : io.MousePos.y - (strip.min.y + strip.max.y) / 2) /
         em(1);
}

}  // namespace

Workbench::Workbench(Document document)
    : window_("Billow", {1280, 720}),
      imgui_(window_),
      input_(window_),
      session_(std::move(document), &Window::wake),
      workspace_(session_) {
  const auto [width, height] = session_.settings().window_size;
  window_.fit_to_monitor({width, height});
  std::error_code ignored;
  const Document& opened = session_.document();
  workspace_.folder = opened.is_file() ? std::filesystem::path(opened.origin()).parent_path()
                                       : std::filesystem::current_path(ignored);
  // A small run starts at a later frame, which it reaches while the window opens.
  constexpr std::int64_t quick_cells = 100'000;
  constexpr int latest_start = 50;
  if (opened.shot()->smoke() && opened.preset().result_grid().cells().volume() < quick_cells)
    session_.playhead.seek(std::min(opened.preset().frames / 4, latest_start));
}

bool Workbench::step(double timeout) {
  wait_for_work(timeout);
  const Stopwatch stopwatch;
  // ImGui shows the effect of an input, and fits a new window to its contents, a few frames later.
  constexpr int settling_frames = 3;
  constexpr int dialog_settling_frames = 6;
  const bool new_message = std::exchange(message_, session_.message.text) != session_.message.text;
  frames_to_settle_ = input_.has_activity() || new_message
                          ? (workspace_.dialog ? dialog_settling_frames : settling_frames)
                          : std::max(frames_to_settle_ - 1, 0);
  drawn_progress_ = progress_hash(session_);
  input_.begin_frame();
  imgui_.begin_frame(ui_scale());

  const bool takes_screenshot = std::exchange(workspace_.wants_screenshot, false);
  // A window that was killed just before this one began may take a moment to be gone. Once this one
  // has unsaved work, it has a file of its own.
  constexpr double longest_dying_ms = 5000;
  seeks_lost_work_ = seeks_lost_work_ && age_.elapsed_ms() < longest_dying_ms &&
                     !session_.document().has_unsaved_changes() &&
                     (workspace_.dialog || !offer_recovery(workspace_));
  handle_keys(input_, workspace_);
  window_.set_full_screen(workspace_.full_screen);
  if (window_.take_close_request()) request_quit(workspace_);
  for (const std::string& file : input_.take_dropped_files()) {
    const bool is_for_dialog = workspace_.dialog && workspace_.dialog->take_drop;
    is_for_dialog ? std::exchange(workspace_.dialog, std::nullopt)->take_drop(file)
                  : open_dropped(workspace_, file, input_.drop_place());
  }
  lay_out();

  if (!ImGui::IsAnyItemActive()) session_.end_gesture();
  ask_for_what_the_plot_needs(workspace_);
  session_.update(shown());  // Starts on the next frame now, if this one has just been shown.

  ImGuiHost::end_frame();
  if (takes_screenshot) save_screenshot();
  imgui_.show_frame();
  const Document& document = session_.document();
  const std::string title =
      fmt::format("{}{} - Billow", document.has_unsaved_changes() ? "*" : "", document.name());
  if (std::exchange(title_, title) != title) window_.set_title(title);
  frame_ms_ = stopwatch.elapsed_ms();

  if (workspace_.quit) session_.close({window_.windowed_size().x, window_.windowed_size().y});
  return !workspace_.quit;
}

/// Input and new pictures are drawn at once. The engine's progress alone is drawn a few times a
/// second, as a software renderer would otherwise take the time that the engine needs.
void Workbench::wait_for_work(double timeout) {
  constexpr double progress_seconds = 0.15;
  constexpr double imminent_seconds = 0.008;
  const Stopwatch stopwatch;
  for (double sleep = 0;;) {
    Window::wait_for_events(sleep);
    session_.update(shown());
    const bool has_news = session_.shot().has_meshes()
                              ? surface_.lags_behind(session_)
                              : is_painting() || session_.viewer.view().get() != shown();
    if (has_news || session_.message.text != message_) return;
    double limit = timeout;
    if (progress_hash(session_) != drawn_progress_) limit = std::min(limit, progress_seconds);
    if (has_input() || frames_to_settle_ > 0)
      limit = session_.viewer.awaits_view() ? imminent_seconds : 0;
    sleep = std::min(limit - stopwatch.elapsed_ms() / 1000, session_.playhead.time_to_spare());
    if (sleep <= 0) return;
  }
}

/// The scale that the user or the monitor asks for, as far as the layout fits the window.
float Workbench::ui_scale() const {
  glm::ivec2 size(0);
  glfwGetWindowSize(window_.handle(), &size.x, &size.y);
  const float chosen = session_.settings().ui_scale;
  // The layout needs this many pixels at a scale of 1. The limit moves in steps of a quarter.
  constexpr float layout_width = 1000;
  constexpr float layout_height = 560;
  const float most = std::floor(4 * std::min(static_cast<float>(size.x) / layout_width,
                                             static_cast<float>(size.y) / layout_height)) /
                     4;
  return std::min(chosen > 0 ? chosen : window_.content_scale(), std::max(most, 1.0F));
}

void Workbench::lay_out() {
  constexpr float narrowest_sidebar = 21;
  constexpr float narrowest_main = 32;
  const ImVec2 size = ImGui::GetIO().DisplaySize;
  const bool panels = !workspace_.presenting;
  float& sidebar = workspace_.sidebar_width;
  sidebar = std::max(std::min(sidebar, size.x / em(1) - narrowest_main), narrowest_sidebar);
  const ImVec2 corner(panels ? std::round(em(sidebar)) : 0, panels ? ImGui::GetFrameHeight() : 0);
  workspace_.shown_items.clear();
  if (panels) {
    const float padding = ImGui::GetStyle().WindowPadding.x;
    draw_menu_bar(workspace_);
    panel("sidebar", {0, corner.y}, {corner.x + padding, size.y},
          [&] { draw_sidebar(workspace_); });
    sidebar += drag_border(workspace_, "sidebar border",
                           {{corner.x + 2, corner.y}, {corner.x + padding - 2, size.y}});
  }
  session_.catch_quick_redo();
  panel("main", corner, size, [&] {
    session_.shot().has_meshes() ? draw_surface_column()
                                 : draw_main_column(size.x - corner.x, size.y);
  });
  if (workspace_.tour_step) draw_tour_highlight(workspace_);
  if (const auto lesson = std::exchange(workspace_.wanted_lesson, {}))
    start_tour(workspace_, *lesson);
  draw_message(workspace_);
  draw_dialog(workspace_);
}

void Workbench::draw_main_column(float width, float height) {
  constexpr float lowest_plots = 7;
  const bool panels = !workspace_.presenting;
  const bool shows_plots = panels || (workspace_.tour_step && tour_needs_plot(workspace_));
  // A long legend takes more lines.
  const float legend = session_.pins.all().size() > 2 ? 2.6F : 0;
  const float plots =
      std::clamp(workspace_.plots_height.value_or(std::clamp(height / em(5), 8.4F, 16.0F) + legend),
                 lowest_plots, std::max(height / em(1) - 18, lowest_plots));
  const float gap = ImGui::GetStyle().ItemSpacing.y;
  const float below =
      (shows_plots ? em(plots) + gap : 0) + (panels ? ImGui::GetFrameHeightWithSpacing() + gap : 0);
  if (panels) draw_view_bar(workspace_);
  if (workspace_.tour_step)
    section(
        "tour", em(width < em(52) ? 6.0F : 5.0F), [&] { draw_tour_card(workspace_); },
        SectionStyle::card);
  section("views", -below, [&] { views_.draw(workspace_); });
  if (panels) {
    const ImVec2 end = ImGui::GetItemRectMax();
    const float moved = drag_border(workspace_, "plots border",
                                    {{ImGui::GetItemRectMin().x, end.y}, {end.x, end.y + 2 * gap}});
    if (moved != 0) workspace_.plots_height = plots - moved;
    ImGui::Spacing();
    draw_timeline(workspace_);
  }
  if (shows_plots) section("plots", 0, [&] { draw_plots(workspace_); });
}

void Workbench::draw_surface_column() {
  workspace_.tour_step.reset();
  const bool panels = !workspace_.presenting;
  section("surface", panels ? -ImGui::GetFrameHeightWithSpacing() : 0,
          [&] { surface_.draw(workspace_); });
  if (panels) draw_timeline(workspace_);
}

void Workbench::save_screenshot() {
  session_.attempt([&] {
    std::filesystem::path path;
    for (int number = 1; path.empty() || std::filesystem::exists(path); ++number) {
      path = workspace_.folder / fmt::format("billow-{:03}.png", number);
    }
    write_png(path, window_.read_pixels(), Alpha::opaque);
    session_.tell("Saved " + path.string());
  });
}

}  // namespace billow
