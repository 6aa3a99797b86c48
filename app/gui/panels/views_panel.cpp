#include "gui/panels/views_panel.hpp"

#include "figure/panes.hpp"
#include "gui/views/controls_in_views.hpp"
#include "gui/widgets/imgui_versions.hpp"
#include "gui/widgets/theme.hpp"
#include "gui/widgets/window_drawing.hpp"

namespace billow {
namespace {

/// How much of each frame of the UI goes to drawing volumes. Each frame has a cost of its own, by
/// its size, so a single picture, which somebody is waiting for, is drawn in fewer and longer ones.
double painting_ms(const Session& session, const View& view) {
  const ImVec2 size = ImGui::GetIO().DisplaySize;
  const double cost_of_a_frame = std::max(size.x * size.y / (1280 * 720), 1.0F);
  return cost_of_a_frame *
         (session.playhead.playing() && view.frame().preset().target.grid.dim() == 3 ? 8 : 22);
}

/// Pixels much closer together than the cells add time but nothing to see.
glm::ivec2 painted_size(const Projection& projection, bool has_solids, float zoom, bool hurried) {
  const Rect& area = projection.area();
  const glm::vec2 pixels =
      glm::vec2(area.width(), area.height()) * ImGui::GetIO().DisplayFramebufferScale.y;
  const Grid& grid = projection.grid();
  const float fitted_height = std::min(pixels.y, pixels.x / natural_aspect(grid));
  const float least = has_solids ? 420 : 160;  // Their edges are sharp on any grid.
  const float useful_height =
      std::max(3 * static_cast<float>(grid.size().y), least) * std::max(zoom, 1.0F);
  return glm::max(pixels * std::min(useful_height / fitted_height, 1.0F) * (hurried ? 0.45F : 1),
                  1.0F);
}

std::vector<Projection> projections_of(const Workspace& workspace, const View& view,
                                       const Rect& whole) {
  return lay_out_panes(view, workspace.viewpoint(), whole,
                       {workspace.arrangement, workspace.enlarged_pane, em(0.25F)});
}

}  // namespace

void ViewsPanel::draw(Workspace& workspace) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImVec2 room = ImGui::GetContentRegionAvail();
  if (room.x < em(6) || room.y < em(6)) return;
  ImGui::InvisibleButton("views", room,
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                             ImGuiButtonFlags_MouseButtonMiddle);
  workspace.mark("views");
  const bool hovered = ImGui::IsItemHovered();
  const bool active = ImGui::IsItemActive();
  const bool pressed = hovered && ImGui::IsMouseClicked(ImGuiMouseButton_Left);
  if (workspace.session.viewer.options.mode != ViewMode::smoke) room.y -= em(1.25F);

  const Rect whole{corner, {corner.x + room.x, corner.y + room.y}};
  paint(workspace, whole);
  if (!painter_.shown()) {
    draw_label("Computing the first frames…", {corner.x + room.x / 2, corner.y + room.y / 2},
               {0.5F, 0.5F}, theme::faint_text);
    return;
  }

  const View& view = *painter_.shown();
  const std::vector<Projection> projections = projections_of(workspace, view, whole);
  const PaneStyle style{workspace.guides, workspace.session.pins.peeking ? 1 : workspace.wipe,
                        /*labels=*/true, em(1.4F)};
  WindowDrawing drawing;
  for (std::size_t place = 0; place < projections.size(); ++place) {
    const Rect& area = projections[place].area();
    if (place <= View::result)
      workspace.mark(std::array{"target", "source", "result"}[place], area);
    if (area.holds(ImGui::GetMousePos()) && (pressed || !active)) pointed_ = place;
    draw_pane(drawing, view, place, workspace.viewpoint(), area, style,
              [&](std::size_t shown, const Projection&, const Rect& within) {
                draw_canvas(painter_.canvas(shown), within.min, within.max);
              });
    drawing.push_clip(area);
    draw_tools(workspace, place, projections[place], pressed, active);
    drawing.pop_clip();
  }
  pointed_ = std::min(pointed_, projections.size() - 1);
  if (!projections.front().is_flat()) draw_axes(workspace, projections.front(), pressed);
  draw_captions(workspace, view, projections, pressed);
  draw_colour_bar(drawing, view, {{corner.x, whole.max.y + em(0.25F)}, whole.max},
                  theme::faint_text);

  const bool left_is_taken = handles_.dragging() || wiping_ || workspace.tool == Tool::stir;
  const bool dragged = active && (!left_is_taken || !ImGui::IsMouseDown(ImGuiMouseButton_Left));
  moving_ = (hovered || active) && navigate(workspace, projections[pointed_], dragged);
  if (hovered && !active && workspace.tool == Tool::inspect)
    inspect(workspace, view, pointed_, projections);
}

void ViewsPanel::draw_tools(Workspace& workspace, std::size_t place, const Projection& projection,
                            bool pressed, bool active) {
  const View& view = *painter_.shown();
  if (!view.request.runs.empty()) return;
  if (place == View::result) {
    drag_wipe(workspace, projection.area(), pressed);
    return;
  }
  const Role role = place == View::source ? Role::source : Role::target;
  if (workspace.tool == Tool::edit) handles_.draw(workspace, role, projection, pressed);
  if (role == Role::target && workspace.tool == Tool::stir &&
      !workspace.session.preset().target.is_imported())
    stirrer_.update(workspace, projection, active && ImGui::IsMouseDown(ImGuiMouseButton_Left));
}

void ViewsPanel::paint(Workspace& workspace, const Rect& whole) {
  const std::shared_ptr<const View>& view = workspace.session.viewer.view();
  if (!view) return;
  // The picture must not move under an emitter that is being dragged.
  if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) workspace.framing = view->framing;
  const std::vector<Projection> projections = projections_of(workspace, *view, whole);
  // Somebody is waiting for the first picture after an edit, so it is drawn coarsely first.
  const View* shown = painter_.shown().get();
  const bool is_awaited = !workspace.session.playhead.playing() && shown != nullptr &&
                          shown->frame().shot != view->frame().shot;
  if (!painter_.busy()) is_hasty_ = false;
  Painter::Orders orders;
  for (std::size_t i = 0; i < orders.size(); ++i) {
    orders[i] = {view->panes[i], {}, glm::ivec2(1)};
    if (!view->panes[i] || !view->panes[i]->volume) continue;
    // The panes of a wipe lie over the first three, in the reverse order.
    const std::size_t seen_at = i < projections.size() ? i : View::pinned + View::result - i;
    const Projection projection(workspace.viewpoint(), *view, i, projections[seen_at].area());
    const bool hurried =
        !projection.is_flat() && (moving_ || (is_awaited && shown->panes[i] != view->panes[i]));
    is_hasty_ = is_hasty_ || hurried;
    orders[i].rays = projection.rays();
    orders[i].size = painted_size(
        projection, !view->panes[i]->solids.empty(),
        projection.is_flat() ? workspace.zoom : workspace.session.camera().zoom, hurried);
    constexpr float where_voxels_show = 4;  // In pixels for each.
    if (!hurried && view->panes[i]->volume->pixels_per_voxel(orders[i].rays, orders[i].size.y) >
                        where_voxels_show)
      orders[i].filter = Filter::quadratic;
  }
  workspace.session.attempt(
      [&] { painter_.paint(view, orders, painting_ms(workspace.session, *view)); });
}

void ViewsPanel::drag_wipe(Workspace& workspace, const Rect& area, bool pressed) {
  const View& view = *painter_.shown();
  if (!view.wiped_over(View::result) || workspace.session.pins.peeking) {
    wiping_ = false;
    return;
  }
  const ImVec2 mouse = ImGui::GetMousePos();
  const float line = std::round(std::lerp(area.min.x, area.max.x, workspace.wipe));
  const bool near =
      std::abs(mouse.x - line) < em(0.6F) && mouse.y > area.min.y && mouse.y < area.max.y;
  wiping_ = ImGui::IsMouseDown(ImGuiMouseButton_Left) && (wiping_ || (pressed && near));
  if (wiping_) workspace.wipe = std::clamp((mouse.x - area.min.x) / area.width(), 0.02F, 0.98F);
  if (near || wiping_) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  workspace.item_rects["wipe"] = {{line, area.min.y}, {line, area.max.y}};
  WindowDrawing().disc({line, (area.min.y + area.max.y) / 2}, em(0.3F),
                       on_dark.curve(view.request.pinned.curve));
}

/// Returns whether the view is being dragged.
bool ViewsPanel::navigate(Workspace& workspace, const Projection& projection, bool dragged) const {
  const ImGuiIO& io = ImGui::GetIO();
  const float growth = std::pow(1.15F, io.MouseWheel);
  const ImVec2 moved =
      dragged && !ImGui::IsMouseClicked(ImGuiMouseButton_Left) ? io.MouseDelta : ImVec2(0, 0);
  if (!projection.is_flat()) {
    orbit(workspace.session, moved, io.MouseWheel);
    return dragged && (moving_ || moved.x != 0 || moved.y != 0);
  }
  // The point under the mouse stays under it, through both a drag and a zoom.
  const float zoom = std::clamp(workspace.zoom * growth, 1.0F, 32.0F);
  const vec3 anchor = projection.anchor();
  const vec3 held = projection.to_grid({io.MousePos.x - moved.x, io.MousePos.y - moved.y}, anchor);
  if (zoom == workspace.zoom && moved.x == 0 && moved.y == 0) return false;
  const vec3 middle =
      (held - (projection.to_grid(io.MousePos, anchor) - anchor) * (workspace.zoom / zoom)) /
      vec3(projection.grid().size());
  const float slack = 0.5F - 0.5F / zoom;
  workspace.pan = glm::clamp(
      glm::vec2(middle[projection.plane().across()], middle[projection.plane().upward()]),
      0.5F - slack, 0.5F + slack);
  workspace.zoom = zoom;
  return false;
}

}  // namespace billow
