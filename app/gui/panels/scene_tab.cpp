#include <fmt/format.h>

#include "core/memory.hpp"
#include "core/platform.hpp"
#include "formats/text.hpp"
#include "grid/size.hpp"
#include "gui/dialogs/dialogs.hpp"
#include "gui/panels/panels.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/theme.hpp"
#include "import/shapes/shape_series.hpp"
#include "preset/changes.hpp"
#include "preset/preset_file.hpp"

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

bool matters_to(const Shape& shape, std::string_view name) {
  if (name == "position") return !shape.is_placed_by_files();
  if (name == "radius") return shape.kind != ShapeKind::box && !shape.is_placed_by_files();
  if (name == "size") return shape.kind == ShapeKind::box;
  if (name == "rotation") return shape.kind != ShapeKind::sphere;
  if (name == "length" || name == "axis") return shape.kind == ShapeKind::cylinder;
  return (name != "thickness" && name != "resolution" && name != "frame_offset") ||
         shape.is_from_files();
}

/// Draws the rows of the item with that key. Choosing a file also chooses the kind of its shape.
void draw_shape_rows(Workspace& workspace, ParameterForm& form, const std::string& key,
                     const Shape& shape) {
  const char* prompt = "Choose a mesh, a level set or a picture";
  const auto use_file = [&workspace, key](const std::string& path) {
    Preset edited = workspace.session.preset();
    return workspace.session.attempt([&] {
      const ShapeKind kind = path.empty() ? ShapeKind::sphere : kind_of_files(path);
      set_path(edited, key + ".path", path);
      apply_setting(edited, fmt::format("{}.shape={}", key, shape_names[static_cast<int>(kind)]));
    }) && workspace.session.edit(edited);
  };
  form.row(key + ".shape", [&](const Parameter& chosen) {
    const bool needs_a_file =
        Shape{.kind = static_cast<ShapeKind>(std::get<Choice>(chosen.binding).get())}
            .is_from_files();
    if (needs_a_file)
      pick_file(workspace, {.title = prompt, .verb = "Choose", .extension = "*", .use = use_file});
    return !needs_a_file;
  });
  path_row(workspace, key + ".path", "File", prompt, use_file);
  form.rows(key + '.', [&](std::string_view name) { return matters_to(shape, name); });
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
      draw_shape_rows(workspace, form, fmt::format("{}{}s.{}", flow, noun, i),
                      is_obstacle ? scene.obstacles[i] : scene.emitters[i].shape);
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
  if (edited.flow(workspace.edited_role).is_imported()) {
    // Obstacles that have been left from a simulated scene must not come to life with a new one.
    if (!std::exchange(edited.obstructs_files, true)) scene.obstacles.clear();
    add_button(scene.obstacles, "obstacle");
    list(scene.obstacles, "obstacle");
    return;
  }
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

/// Draws a list whose items are all open, with buttons to add and to remove them. `rows` draws one.
template <class Item>
void draw_list(Workspace& workspace, Preset& edited, std::vector<Item>& items,
               const std::string& title, FunctionRef<void(int)> rows) {
  const std::string noun = plain_word(title);
  std::optional<int> removed;
  ImGui::PushID(title.c_str());
  for (int i = 0; i < std::ssize(items); ++i) {
    ImGui::PushID(i);
    if (ImGui::CollapsingHeader(fmt::format("{} {}", title, i + 1).c_str(),
                                ImGuiTreeNodeFlags_DefaultOpen)) {
      rows(i);
      if (marked_button(workspace, "Remove the " + noun)) removed = i;
    }
    ImGui::PopID();
  }
  ImGui::PopID();
  if (removed) items.erase(items.begin() + *removed);
  const bool added = items.size() < List::most_items && marked_button(workspace, "Add a " + noun);
  if (added) items.emplace_back();
  if (added || removed) workspace.session.edit(edited);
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
  Preset edited = workspace.session.preset();
  draw_list(workspace, edited, edited.flow(workspace.edited_role).scene.vortices, "Vortex",
            [&](int i) { form.rows(fmt::format("{}vortices.{}.", flow, i)); });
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
  if (role != Role::target) return;
  ParameterForm(workspace).row("target.files.follow");
  draw_items(workspace, "target.");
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
  show_heading("Strength by region");
  ParameterForm form(workspace);
  draw_list(workspace, edited, edited.regions, "Region", [&](int i) {
    const std::string key = fmt::format("regions.{}", i);
    for (const char* name : {".weight", ".feather"}) form.row(key + name);
    draw_shape_rows(workspace, form, key, edited.regions[i].shape);
  });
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
