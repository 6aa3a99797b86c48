#include "gui/dialogs/dialogs.hpp"
#include "gui/panels/panels.hpp"
#include "gui/panels/sidebar_tab.hpp"
#include "gui/panels/surface_panel.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"
#include "methods/method_list.hpp"
#include "methods/patches/options.hpp"

namespace billow {
namespace {

/// The controls that a first visit needs. Those that do not act under a method are left out.
std::vector<std::string> main_keys(const Preset& preset, bool compares_methods) {
  const MethodInfo& method = preset.method_info();
  const auto acts = [&](std::string_view section) {
    return compares_methods || method.reads(section);
  };
  std::vector<std::string> keys;
  if (acts("guided")) keys = {"guided.freedom", "guided.example"};
  if (compares_methods || (acts("transfer") && preset.needs_source())) {
    const bool smooths_seams =
        compares_methods ||
        (preset.method == "transfer" && preset.options<TransferOptions>().seams == Seams::optimize);
    for (const std::string name : {"alpha", "beta", "gamma", "broad_patch", "narrow_patch",
                                   "search_range", "seam_search_range"}) {
      if (smooths_seams || (name != "gamma" && name != "seam_search_range"))
        keys.push_back("transfer." + name);
    }
  }
  if (acts("transfer")) keys.emplace_back("transfer.strength");
  if (preset.needs_source() && !preset.source.is_imported()) keys.emplace_back("source.vorticity");
  return keys;
}

void draw_transfer_options(Workspace& workspace, ParameterForm& form) {
  const auto is_of_seams = [](std::string_view name) {
    return name.starts_with("seam") || name == "gamma";
  };
  show_heading("Patches");
  form.rows("transfer.", std::not_fn(is_of_seams));
  const Session& session = workspace.session;
  if (session.preset().method != "transfer" && !session.compares_methods()) return;
  show_heading("Seams");
  form.rows("transfer.", is_of_seams);
}

void draw_library_options(Workspace& workspace, ParameterForm& form) {
  if (toggle_button("Draw the cages", workspace.guides.cages))
    workspace.guides.cages = !workspace.guides.cages;
  workspace.mark("Draw the cages");
  show_tooltip("Over the smoke. Green ones are fading in, and amber ones out");
  form.rows("library.");
  const char* prompt = "Choose a file from billow library";
  path_row(workspace, "library.path", "Library", prompt);
  path_row(workspace, "library.weights", "Weights", prompt);
}

/// A method's options are plain rows under its title, unless it has a layout of its own here.
void draw_method_options(Workspace& workspace, ParameterForm& form, const MethodInfo& method) {
  if (method.name == "transfer") {
    draw_transfer_options(workspace, form);
    return;
  }
  show_heading(method.title);
  method.name == "library" ? draw_library_options(workspace, form)
                           : form.rows(std::string(method.name) + '.');
}

void draw_welcome(Workspace& workspace) {
  if (workspace.tour_step) return;
  show_heading("New here?");
  if (marked_button(workspace, "Take the tour")) start_tour(workspace);
  ImGui::SameLine();
  if (marked_button(workspace, "Open the gallery")) show_gallery(workspace);
  show_wrapped("Or drop the folder of your own simulation on the target.", theme::faint_text);
}

void draw_method_tab(Workspace& workspace) {
  const Session& session = workspace.session;
  ParameterForm form(workspace);
  form.row("method");
  const MethodInfo& current = session.preset().method_info();
  if (current.name == "guided" && marked_button(workspace, "Choose a style…"))
    show_styles(workspace);
  const std::vector<std::string> keys = main_keys(session.preset(), session.compares_methods());
  for (const std::string& key : keys) form.row(key);
  // A method that has none of those shows its own controls at once.
  const bool is_unfolded = keys.empty() && current.add_parameters != nullptr;
  if (is_unfolded) draw_method_options(workspace, form, current);

  ImGui::Spacing();
  ImGui::SetNextItemOpen(workspace.shows_more_controls);
  workspace.shows_more_controls = ImGui::CollapsingHeader("More controls");
  workspace.mark("More controls");
  if (!workspace.shows_more_controls) {
    draw_welcome(workspace);
    return;
  }
  for (const MethodInfo* other : all_methods()) {
    const bool matters = current.reads(other->name) || session.compares_methods();
    if (other->add_parameters != nullptr && matters && (!is_unfolded || other != &current))
      draw_method_options(workspace, form, *other);
  }
  show_heading("Time");
  form.row("substeps");
  form.row("transport");
  form.row("source.start");
  form.row("source.still");
  if (current.reads("regions")) draw_regions(workspace);
}

void draw_look_tab(Workspace& workspace) {
  if (workspace.session.preset().target.grid.dim() == 2) draw_look_controls(workspace);
  ParameterForm form(workspace);
  show_heading("Light and colour");
  form.rows("render.", [](std::string_view name) { return name != "gloss" && name != "glow"; });
  if (workspace.session.preset().target.grid.dim() == 3) {
    show_heading("Camera");
    form.rows("camera.");
  }
  show_heading("Exported pictures");
  form.rows("picture.", is_a_picture_control);
}

struct SidebarPage {
  SidebarTab tab;
  const char* name;
  void (*draw)(Workspace&);
};

constexpr std::array sidebar_pages{SidebarPage{SidebarTab::method, "Method", draw_method_tab},
                                   SidebarPage{SidebarTab::scene, "Scene", draw_scene_tab},
                                   SidebarPage{SidebarTab::look, "Look", draw_look_tab}};

}  // namespace

void draw_sidebar(Workspace& workspace) {
  const float room = em(workspace.sidebar_width) - ImGui::GetStyle().WindowPadding.x;
  if (workspace.session.shot().has_meshes()) {
    if (ImGui::BeginChild("Surface", {room, 0})) draw_surface_controls(workspace);
    ImGui::EndChild();
    return;
  }
  for (const SidebarPage& page : sidebar_pages) {
    if (&page != sidebar_pages.data()) ImGui::SameLine(0, em(0.15F));
    if (toggle_button(page.name, workspace.sidebar == page.tab)) workspace.sidebar = page.tab;
    workspace.mark(page.name);
  }
  ImGui::SameLine(0, em(1.5F));
  if (toggle_button("All methods", workspace.session.compares_methods()))
    workspace.session.set_comparing_methods(!workspace.session.compares_methods());
  workspace.mark("All methods");
  show_tooltip("Show every method on this target, side by side (7)");
  ImGui::Spacing();

  const SidebarPage& shown =
      *std::ranges::find(sidebar_pages, workspace.sidebar, &SidebarPage::tab);
  if (ImGui::BeginChild(shown.name, {room, 0})) shown.draw(workspace);
  ImGui::EndChild();
}

}  // namespace billow
