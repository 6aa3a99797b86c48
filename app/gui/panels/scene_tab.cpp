#include <fmt/format.h>

#include "core/memory.hpp"
#include "core/platform.hpp"
#include "grid/size.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/panels/panels.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"
#include "preset/changes.hpp"

namespace billow {
namespace {

Preset with_sizes_of(const Preset& sizes, Preset preset) {
  preset.target.grid = sizes.target.grid;
  preset.source.grid = sizes.source.grid;
  preset.upres = sizes.upres;
  preset.motion_upres = sizes.motion_upres;
  return preset;
}

/// Sizes are drafted and then applied, so that their cost can be seen first.
void draw_sizes(Workspace& workspace) {
  const Preset& current = workspace.session.preset();
  Preset draft = with_sizes_of(workspace.draft.value_or(current), current);
  show_heading("Size");
  for (const int dim : {2, 3}) {
    const std::string label = fmt::format("{}D", dim);
    if (toggle_button(label, draft.target.grid.dim() == dim))
      draft = in_dimension(current.target.grid.dim() == dim ? current : draft, dim);
    workspace.mark(label);
    ImGui::SameLine(0, em(0.15F));
  }
  double& bytes = workspace.estimated_bytes;
  if (std::exchange(workspace.estimated_draft, draft) != draft)
    workspace.session.attempt(
        [&] { bytes = Worker::bytes_to_watch(*workspace.session.shot().with(draft)); });
  show_text(
      fmt::format("  Result {} · needs {}", describe(draft.result_grid()), describe_bytes(bytes)),
      bytes > memory_limit() ? theme::warning : theme::faint_text);
  show_tooltip(
      fmt::format("Of {} on this machine. Cached frames come on top, within their own budget.",
                  describe_bytes(memory_limit())));
  ParameterForm form(workspace, draft);
  if (!draft.target.is_imported()) form.row("target.size");
  if (!draft.source.is_imported()) form.row("source.size");
  form.row("upres");
  form.row("motion_upres");
  show_text(draft.result_ratio() > 1
                ? fmt::format("The billows of factor {}, with edges {} times as fine.",
                              draft.motion_factor(), draft.result_ratio())
                : "A lower motion factor is quicker, and as sharp.",
            theme::faint_text);
  workspace.draft = draft != current ? std::optional(draft) : std::nullopt;
  if (!workspace.draft) return;
  if (marked_button(workspace, "Apply") && workspace.session.edit(draft)) workspace.draft.reset();
  ImGui::SameLine();
  if (marked_button(workspace, "Revert")) workspace.draft.reset();
}

bool matters_to(const Shape& obstacle, std::string_view name) {
  if (name == "radius") return obstacle.kind != ShapeKind::box;
  if (name == "size") return obstacle.kind == ShapeKind::box;
  return (name != "length" && name != "axis") || obstacle.kind == ShapeKind::cylinder;
}

void draw_items(Workspace& workspace, const std::string& flow) {
  ParameterForm form(workspace);
  Preset edited = workspace.session.preset();
  Scene& scene = edited.flow(workspace.edited_role).scene;
  const auto list = [&](auto& items, const std::string& noun) {
    const bool is_obstacle = noun == "obstacle";
    for (int i = 0; i < std::ssize(items); ++i) {
      const SceneItem item{is_obstacle, i};
      ImGui::SetNextItemOpen(workspace.selected == item);
      const std::string name = fmt::format("{} {}", is_obstacle ? "Obstacle" : "Emitter", i + 1);
      const bool open = ImGui::CollapsingHeader(name.c_str());
      workspace.mark(name);
      if (open != (workspace.selected == item))
        workspace.selected = open ? std::optional(item) : std::nullopt;
      if (!open) continue;
      form.rows(fmt::format("{}{}s.{}.", flow, noun, i), [&](std::string_view key) {
        return !is_obstacle || matters_to(scene.obstacles[i], key);
      });
      if (marked_button(workspace, "Remove")) remove_selected(workspace);
    }
  };
  const auto add_button = [&](auto& items, const std::string& noun) {
    const bool is_obstacle = noun == "obstacle";
    ImGui::BeginDisabled(items.size() >= List::most_items);
    if (marked_button(workspace, "Add an " + noun)) {
      // Each new item is placed beside the previous one, so that none hides another.
      const float x = 0.1F + std::fmod(0.4F + 0.22F * static_cast<float>(items.size()), 0.8F);
      items.emplace_back();
      (is_obstacle ? scene.obstacles.back() : scene.emitters.back().shape).position.x =
          std::round(100 * x) / 100;
      if (workspace.session.edit(edited))
        workspace.selected = {is_obstacle, static_cast<int>(items.size()) - 1};
      workspace.tool = Tool::edit;
    }
    ImGui::EndDisabled();
  };
  add_button(scene.emitters, "emitter");
  ImGui::SameLine();
  add_button(scene.obstacles, "obstacle");
  if (!scene.strokes.empty()) {
    ImGui::SameLine();
    if (marked_button(workspace, "Clear strokes")) {
      scene.strokes.clear();
      workspace.session.edit(edited);
    }
  }
  list(scene.emitters, "emitter");
  list(scene.obstacles, "obstacle");
}

void draw_simulation(Workspace& workspace) {
  const std::string flow = fmt::format("{}.", name_of(workspace.edited_role));
  ImGui::SameLine();
  if (marked_button(workspace, "Import…")) ask_to_import(workspace, workspace.edited_role);
  show_tooltip("Read it from Blender, Houdini, mantaflow or NumPy files; or drop them on its view");
  draw_items(workspace, flow);

  ParameterForm form(workspace);
  show_heading("Air");
  form.rows(flow);
  if (std::ranges::count(workspace.session.shot().smoke()->setup().channels(workspace.edited_role),
                         temperature_name) > 0) {
    show_heading("Fire");
    form.rows(flow + "fire.");
  }
  show_heading("Sides");
  const bool flat = workspace.session.preset().target.grid.dim() == 2;
  form.rows(flow + "open.",
            [flat](std::string_view side) { return !flat || (side != "front" && side != "back"); });
}

void draw_files(Workspace& workspace, const Sequence& sequence) {
  const Role role = workspace.edited_role;
  show_heading("Files");
  show_wrapped(sequence.options().path, theme::faint_text);
  for (const ImportFinding& finding : sequence.findings()) {
    show_text(finding.name(), theme::faint_text);
    ImGui::SameLine(em(6.5F));
    show_wrapped(finding.text());
  }
  if (marked_button(workspace, "Pick grids…")) ask_to_pick_grids(workspace, role);
  ImGui::SameLine();
  if (marked_button(workspace, "Simulate instead")) import_flow(workspace, role, "");
  if (role == Role::target) ParameterForm(workspace).row("target.files.follow");
}

}  // namespace

void draw_scene_tab(Workspace& workspace) {
  draw_sizes(workspace);
  ImGui::Spacing();
  for (const Role role : {Role::target, Role::source}) {
    const char* name = role == Role::source ? "Source scene" : "Target scene";
    if (toggle_button(name, workspace.edited_role == role) &&
        std::exchange(workspace.edited_role, role) != role)
      workspace.selected.reset();
    workspace.mark(name);
    if (role == Role::target) ImGui::SameLine(0, em(0.15F));
  }
  // An edit in the panel may close the files, so it holds on to them.
  const auto files = workspace.session.shot().files().flows[index_of(workspace.edited_role)];
  files ? draw_files(workspace, *files) : draw_simulation(workspace);
  ParameterForm form(workspace);
  show_heading("Run");
  for (const char* key : {"frames", "seed", "description"}) form.row(key);
}

void draw_regions(Workspace& workspace) {
  Preset edited = workspace.session.preset();
  std::vector<Zone>& zones = edited.regions;
  show_heading("Strength by region");
  ParameterForm form(workspace);
  std::optional<int> removed;
  for (int i = 0; i < std::ssize(zones); ++i) {
    ImGui::PushID(i);
    if (ImGui::CollapsingHeader(fmt::format("Region {}", i + 1).c_str(),
                                ImGuiTreeNodeFlags_DefaultOpen)) {
      form.rows(fmt::format("regions.{}.", i),
                [&](std::string_view key) { return matters_to(zones[i].shape, key); });
      if (marked_button(workspace, "Remove the region")) removed = i;
    }
    ImGui::PopID();
  }
  if (removed) zones.erase(zones.begin() + *removed);
  const bool added = zones.size() < List::most_items && marked_button(workspace, "Add a region");
  if (added) zones.emplace_back();
  if (added || removed) workspace.session.edit(edited);
}

void remove_selected(Workspace& workspace) {
  const std::optional<SceneItem> item = std::exchange(workspace.selected, std::nullopt);
  if (!item) return;
  Preset edited = workspace.session.preset();
  const auto erase_from = [&](auto& items) {
    if (item->index < std::ssize(items)) items.erase(items.begin() + item->index);
  };
  Scene& scene = edited.flow(workspace.edited_role).scene;
  item->is_obstacle ? erase_from(scene.obstacles) : erase_from(scene.emitters);
  workspace.session.edit(edited);
}

}  // namespace billow
