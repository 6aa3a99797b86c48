#include "gui/views_panel.hpp"

#include <fmt/format.h>

#include "grid/size.hpp"
#include "gui/cages.hpp"
#include "gui/overlays.hpp"
#include "gui/theme.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

/// How much of each frame of the UI goes to drawing volumes. Each frame has a cost of its own, by
/// its size, so a single picture, which somebody is waiting for, is drawn in fewer and longer ones.
double painting_ms(const Session& session, const View& view) {
  const ImVec2 size = ImGui::GetIO().DisplaySize;
  const double cost_of_a_frame = std::max(size.x * size.y / (1280 * 720), 1.0F);
  return cost_of_a_frame *
         (session.playing() && view.panes[View::result]->grid.dim() == 3 ? 8 : 22);
}

/// Pixels much closer together than the cells add time but nothing to see.
glm::ivec2 painted_size(const Projection& projection, bool has_solids, float zoom, bool hurried) {
  const Rect& area = projection.area();
  const glm::vec2 pixels = glm::vec2(area.max.x - area.min.x, area.max.y - area.min.y) *
                           ImGui::GetIO().DisplayFramebufferScale.y;
  const Grid& grid = projection.grid();
  const float fitted_height = std::min(pixels.y, pixels.x / natural_aspect(grid));
  const float least = has_solids ? 420 : 160;  // Their edges are sharp on any grid.
  const float useful_height =
      std::max(3 * static_cast<float>(grid.size().y), least) * std::max(zoom, 1.0F);
  return glm::max(pixels * std::min(useful_height / fitted_height, 1.0F) * (hurried ? 0.45F : 1),
                  1.0F);
}

Rect column_of(const Rect& whole, std::size_t index, std::size_t count) {
  const float gap = em(0.25F);
  const float pitch = std::floor((whole.max.x - whole.min.x + gap) / static_cast<float>(count));
  const float left = whole.min.x + static_cast<float>(index) * pitch;
  return {{left, whole.min.y}, {left + pitch - gap, whole.max.y}};
}

void draw_captions(const Workspace& workspace, const View& view, const std::array<Rect, 3>& areas) {
  const bool detail = view.request.options.mode == ViewMode::detail;
  const std::array names{detail ? "Target: no detail" : "Target",
                         detail ? "Source: high band" : "Source", "Result"};
  for (std::size_t i = 0; i < areas.size(); ++i) {
    const ImVec2 corner(areas[i].min.x + em(0.3F), areas[i].min.y + em(0.3F));
    const std::string size = describe(view.panes[i]->grid);
    draw_label(names[i], corner, {0, 0});
    if (text_width(names[i] + size) + em(2.2F) > areas[i].max.x - areas[i].min.x) continue;
    draw_label(size, {areas[i].max.x - em(0.3F), corner.y}, {1, 0}, theme::faint_text);
  }

  const Session& session = workspace.session;
  const int shown = view.request.frame->stats.frame;
  const FrameStatus status = session.status_of(view);
  std::string note;
  if (status != FrameStatus::exact)
    note = status == FrameStatus::provisional ? "preview" : "out of date";
  if (session.frame() > shown + 1 &&
      session.overview().slots[session.frame()].status() < FrameStatus::stale) {
    note = fmt::format("at {}, on the way to {}…", shown, session.frame());
  }
  if (workspace.presenting && !workspace.tour_step) {
    draw_label(session.preset().description,
               {(areas[0].min.x + areas[2].max.x) / 2, areas[0].min.y + em(2)}, {0.5F, 0},
               theme::faint_text);
  }
  if (note.empty() && view.shows_a_preview())
    note = session.playing() ? "preview" : "preview, refining…";
  if (note.empty() && session.comparing && !session.pins().empty() && !view.request.pinned)
    note = "not pinned at this frame";
  if (!note.empty())
    draw_label(note, {areas[2].max.x - em(0.3F), areas[2].max.y - em(0.3F)}, {1, 1}, theme::amber);
}

}  // namespace

void ViewsPanel::draw(Workspace& workspace) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImVec2 room = ImGui::GetContentRegionAvail();
  if (room.x < em(6) || room.y < em(3)) return;
  ImGui::InvisibleButton("views", room,
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                             ImGuiButtonFlags_MouseButtonMiddle);
  workspace.mark("views");
  const bool hovered = ImGui::IsItemHovered();
  const bool active = ImGui::IsItemActive();
  const bool pressed = hovered && ImGui::IsMouseClicked(ImGuiMouseButton_Left);
  if (workspace.session.options.mode != ViewMode::smoke) room.y -= em(1.25F);

  const Rect whole{corner, {corner.x + room.x, corner.y + room.y}};
  std::array<Rect, 3> areas;
  for (std::size_t i = 0; i < areas.size(); ++i) {
    areas[i] = workspace.item_rects[std::array{"target", "source", "result"}[i]] =
        column_of(whole, i, areas.size());
  }
  paint(workspace, whole, moving_);
  if (!painter_.shown()) {
    draw_label("Computing the first frames…", {corner.x + room.x / 2, corner.y + room.y / 2},
               {0.5F, 0.5F}, theme::faint_text);
    return;
  }

  const View& view = *painter_.shown();
  if (!view.request.methods.empty()) {
    draw_methods(workspace, whole, hovered, active);
    return;
  }
  std::vector<Projection> projections;
  std::size_t pointed = 0;
  for (std::size_t i = 0; i < areas.size(); ++i) {
    const Projection& projection = projections.emplace_back(workspace, view, i, areas[i]);
    if (ImGui::GetMousePos().x >= areas[i].min.x) pointed = i;
    ImGui::PushClipRect(areas[i].min, areas[i].max, true);
    draw_picture(i, projection);
    if (i == View::result &&
        (workspace.shows_cages || view.request.options.mode == ViewMode::lattice))
      draw_cages(*view.request.frame, projection);
    if (i == View::result) draw_comparison(workspace, areas[i], pressed);
    const Preset& preset = workspace.session.preset();
    const bool has_scene =
        i != View::result && !(i == View::source ? preset.source : preset.target).is_imported();
    if (has_scene && workspace.tool == Tool::edit)
      handles_.draw(workspace, i == View::source ? Role::source : Role::target, projection,
                    pressed);
    if (has_scene && i == View::target && workspace.tool == Tool::stir)
      stirrer_.update(workspace, projection, active && ImGui::IsMouseDown(ImGuiMouseButton_Left));
    ImGui::PopClipRect();
  }
  draw_captions(workspace, view, areas);
  draw_colour_bar(view, {{corner.x, corner.y + room.y + em(0.25F)}, {areas[2].max.x, 0}});

  const bool left_is_taken = handles_.dragging() || wiping_ || workspace.tool == Tool::stir;
  const bool dragged = active && (!left_is_taken || !ImGui::IsMouseDown(ImGuiMouseButton_Left));
  moving_ = (hovered || active) && navigate(workspace, projections[pointed], dragged);
  if (hovered && !active && workspace.tool == Tool::inspect) inspect(view, pointed, projections);
}

void ViewsPanel::draw_methods(Workspace& workspace, const Rect& whole, bool hovered, bool active) {
  const View& view = *painter_.shown();
  const auto& frames = view.request.methods;
  std::optional<Projection> pointed;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const Rect area = column_of(whole, i, frames.size());
    const Projection projection(workspace, view, i, area);
    if (i == 0 || ImGui::GetMousePos().x >= area.min.x) pointed = projection;
    draw_picture(i, projection);
    ImGui::PushClipRect(area.min, area.max, true);
    if (workspace.shows_cages) draw_cages(*frames[i], projection);
    ImGui::PopClipRect();
    draw_label(frames[i]->preset->method, {area.min.x + em(0.3F), area.min.y + em(0.3F)}, {0, 0});
    draw_label(fmt::format("{:.3g} ms", frames[i]->stats.synthesis_ms),
               {area.min.x + em(0.3F), area.max.y - em(0.3F)}, {0, 1}, theme::faint_text);
  }
  moving_ = (hovered || active) && navigate(workspace, *pointed, active);
}

void ViewsPanel::paint(Workspace& workspace, const Rect& whole, bool hurried) {
  const std::shared_ptr<const View>& view = workspace.session.view();
  if (!view) return;
  // The picture must not move under an emitter that is being dragged.
  if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) workspace.framing = view->framing;
  Painter::Orders orders;
  for (std::size_t i = 0; i < orders.size(); ++i) {
    orders[i] = {view->panes[i], {}, glm::ivec2(1)};
    if (!view->panes[i] || !view->panes[i]->volume) continue;
    const std::size_t columns = std::max<std::size_t>(view->request.methods.size(), 3);
    const Projection projection(workspace, *view, i,
                                column_of(whole, std::min(i, columns - 1), columns));
    orders[i].rays = projection.rays();
    orders[i].size =
        painted_size(projection, !view->panes[i]->solids.empty(),
                     projection.is_flat() ? workspace.zoom : workspace.session.camera().zoom,
                     hurried && !projection.is_flat());
    constexpr float where_voxels_show = 4;  // In pixels for each.
    if (!hurried && view->panes[i]->volume->pixels_per_voxel(orders[i].rays, orders[i].size.y) >
                        where_voxels_show)
      orders[i].filter = Filter::quadratic;
  }
  workspace.session.attempt(
      [&] { painter_.paint(view, orders, painting_ms(workspace.session, *view)); });
}

void ViewsPanel::draw_picture(std::size_t place, const Projection& projection) const {
  const View& view = *painter_.shown();
  Rect area = projection.area();
  if (view.panes[place]->slice) {
    ImGui::GetWindowDrawList()->AddRectFilled(area.min, area.max, packed_colour(theme::canvas));
    const ImVec2 a = projection.to_screen(vec3(0));
    const ImVec2 b = projection.to_screen(projection.grid().size());
    area = {{a.x, b.y}, {b.x, a.y}};
  }
  const std::uintptr_t texture = painter_.texture(place);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): this is how ImGui names an OpenGL texture.
  ImGui::GetWindowDrawList()->AddImage((ImTextureID)texture, area.min, area.max);
  draw_field_overlays(view, place, projection);
}

void ViewsPanel::draw_comparison(Workspace& workspace, const Rect& area, bool pressed) {
  const View& view = *painter_.shown();
  if (!view.panes[View::pinned]) return;
  const ImVec2 mouse = ImGui::GetMousePos();
  const float line =
      std::round(std::lerp(area.min.x, area.max.x, workspace.session.peeking ? 1 : workspace.wipe));
  const bool near =
      std::abs(mouse.x - line) < em(0.6F) && mouse.y > area.min.y && mouse.y < area.max.y;
  wiping_ = ImGui::IsMouseDown(ImGuiMouseButton_Left) && (wiping_ || (pressed && near));
  if (wiping_)
    workspace.wipe = std::clamp((mouse.x - area.min.x) / (area.max.x - area.min.x), 0.02F, 0.98F);
  if (near || wiping_) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  workspace.item_rects["wipe"] = {{line, area.min.y}, {line, area.max.y}};

  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  ImGui::PushClipRect(area.min, {line, area.max.y}, true);
  draw_picture(View::pinned, Projection(workspace, view, View::pinned, area));
  draw_label(
      "pinned  " + distinguish(*view.request.pinned->preset, {view.request.frame->preset.get()}),
      {area.min.x + em(0.3F), area.max.y - em(0.3F)}, {0, 1}, theme::amber);
  ImGui::PopClipRect();
  if (workspace.session.peeking) return;
  canvas.AddLine({line, area.min.y}, {line, area.max.y}, packed_colour(theme::amber, 0.8F));
  canvas.AddCircleFilled({line + 0.5F, (area.min.y + area.max.y) / 2}, em(0.3F),
                         packed_colour(theme::amber));
}

/// Returns whether the view is being dragged.
bool ViewsPanel::navigate(Workspace& workspace, const Projection& projection, bool dragged) const {
  const ImGuiIO& io = ImGui::GetIO();
  const float growth = std::pow(1.15F, io.MouseWheel);
  const ImVec2 moved =
      dragged && !ImGui::IsMouseClicked(ImGuiMouseButton_Left) ? io.MouseDelta : ImVec2(0, 0);
  if (!projection.is_flat()) {
    const float degrees_per_pixel = 6 / em(1);
    Camera& camera = workspace.session.camera();
    if (growth != 1 && camera.frames_smoke()) camera.fit = Fit::smoke;
    if (growth != 1) camera.zoom = std::clamp(camera.zoom * growth, 0.5F, 8.0F);
    camera.yaw = std::remainder(camera.yaw - degrees_per_pixel * moved.x, 360.0F);
    camera.pitch = std::clamp(camera.pitch + degrees_per_pixel * moved.y, -90.0F, 90.0F);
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
