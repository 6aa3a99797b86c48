#include "gui/views/scene_tools.hpp"

#include <fmt/format.h>

#include <glm/geometric.hpp>

#include "gui/panels/sidebar_tab.hpp"
#include "gui/widgets/theme.hpp"
#include "gui/widgets/window_drawing.hpp"
#include "solver/emitters.hpp"
#include "solver/placing.hpp"

namespace billow {
namespace {

/// Rounds to three decimals, which read better in a preset and are as exact as a mouse.
template <class T>
T rounded(T value) {
  return glm::round(value * 1000.0F) / 1000.0F;
}

float screen_distance(ImVec2 a, ImVec2 b) { return std::hypot(a.x - b.x, a.y - b.y); }

/// Half the sides of an upright box around it.
vec3 reach_of(const Solid& shape) {
  return shape.axes ? vec3(shape.bounds(0).size()) / 2.0F : shape.half;
}

/// Returns the offset from a shape's centre to its resize handle: a box's corner, or a point on a
/// rim.
vec3 to_size_handle(const Solid& shape, const Projection& projection) {
  if (shape.radius() == 0) {
    return reach_of(shape) *
           (projection.is_flat() ? 1.0F - vec3(unit(projection.plane().normal)) : vec3(1));
  }
  const vec3 rightwards = glm::normalize(projection.rays().right) * shape.round;
  const vec3 way = glm::length(rightwards) > 0.3F ? rightwards : projection.rays().up * shape.round;
  return glm::normalize(way) * shape.radius();
}

void draw_shape(const Solid& shape, const Projection& projection, Paint paint) {
  const ImU32 colour = packed_colour(paint);
  const Plane& plane = projection.plane();
  const bool looks_round = projection.is_flat()
                               ? shape.round[plane.across()] * shape.round[plane.upward()] > 0
                               : shape.round == vec3(1);
  const ImVec2 centre = projection.to_screen(shape.centre);
  const ImVec2 handle = projection.to_screen(shape.centre + to_size_handle(shape, projection));
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  if (looks_round && shape.is_plain()) {
    constexpr int circle_segments = 48;
    canvas.AddCircle(centre, screen_distance(centre, handle), colour, circle_segments, em(0.1F));
  } else {
    WindowDrawing drawing;
    projection.outline(drawing, shape.centre - reach_of(shape), shape.centre + reach_of(shape),
                       paint, em(0.1F));
  }
  canvas.AddCircleFilled(centre, em(0.2F), colour);
  canvas.AddRectFilled({handle.x - em(0.22F), handle.y - em(0.22F)},
                       {handle.x + em(0.22F), handle.y + em(0.22F)}, colour);
}

/// Moves the dragged handle of `item`, whose shape is `shape`, to `point`.
void reshape(Shape& item, const Solid& shape, bool resizes, vec3 point,
             const Projection& projection, const glm::mat3& to_cells) {
  const vec3 size(projection.grid().size());
  const vec3 offset = point - shape.centre;
  if (!resizes && item.space == Space::world) {
    vec3& place = item.is_placed_by_files() ? item.offset : item.position;
    place = rounded(place + glm::inverse(to_cells) * offset);
  } else if (!resizes) {
    item.position = rounded(glm::clamp(item.position + offset / size, 0.0F, 1.0F));
  } else if (!shape.is_plain() || item.space == Space::world || item.rotation != vec3(0)) {
    // Its sides are not those on the screen, so it grows as a whole.
    constexpr float least = 0.01F;
    const float growth = glm::length(offset) / glm::length(to_size_handle(shape, projection));
    if (item.kind == ShapeKind::box) {
      item.size = glm::max(rounded(item.size * growth), least);
    } else {
      item.radius = std::max(rounded(item.radius * growth), least);
    }
  } else if (shape.radius() > 0) {
    item.radius = rounded(std::clamp(glm::length(offset * shape.round) / size.y, 0.01F, 1.0F));
  } else {
    for (int axis = 0; axis < 3; ++axis) {
      if (projection.is_flat() && axis == projection.plane().normal) continue;
      item.size[axis] = rounded(std::clamp(2 * offset[axis] / size.y, 0.01F, 4.0F));
    }
  }
}

}  // namespace

void SceneHandles::draw(Workspace& workspace, Role role, const Projection& projection,
                        bool pressed) {
  if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) drag_.reset();
  Preset edited = workspace.session.shown_preset();
  FlowSettings& flow = edited.flow(role);
  if (flow.grid != projection.grid()) return;  // The view still shows a previous grid size.

  const Scene& scene = workspace.session.shot().smoke()->setup().flow(role).scene;
  const Step now{.frame = workspace.session.playhead.frame()};
  const SceneContext context = scene.context;  // An edit replaces the shot.
  std::vector<Solid> shapes;
  if (edited.has_obstacles(role)) place_solids(scene, flow.grid, now, shapes);
  const auto obstacles = static_cast<int>(shapes.size());
  for (const Emitter& emitter : scene.emitters) {
    if (!flow.is_imported()) shapes.push_back(place_solid(emitter.shape, flow.grid, now, context));
  }

  const ImVec2 mouse = ImGui::GetMousePos();
  for (int i = 0; i < std::ssize(shapes); ++i) {
    const Solid& shape = shapes[i];
    const SceneItem item{.is_obstacle = i < obstacles, .index = i < obstacles ? i : i - obstacles};
    const vec3 handle = shape.centre + to_size_handle(shape, projection);
    const ImVec2 centre = projection.to_screen(shape.centre);
    const std::string name = fmt::format("{} {} {}", name_of(role),
                                         item.is_obstacle ? "obstacle" : "emitter", item.index);
    workspace.item_rects[name] = {centre, centre};
    workspace.item_rects[name + " size"] = {projection.to_screen(handle),
                                            projection.to_screen(handle)};

    const bool on_handle = screen_distance(mouse, projection.to_screen(handle)) < em(0.5F);
    const bool on_body = shape.distance(projection.to_grid(mouse, shape.centre)) < 0 ||
                         screen_distance(mouse, centre) < em(0.5F);
    if (pressed && projection.area().holds(mouse) && (on_handle || (on_body && !drag_))) {
      const vec3 held = on_handle ? handle : shape.centre;
      drag_ = {.role = role,
               .item = item,
               .resizes = on_handle,
               .grip = held - projection.to_grid(mouse, held)};
      workspace.edited_role = role;
      workspace.selected = item;
      workspace.sidebar = SidebarTab::scene;
    }
    const bool is_selected = workspace.edited_role == role && workspace.selected == item;
    draw_shape(shape, projection,
               is_selected ? theme::amber : (item.is_obstacle ? theme::green : theme::accent));

    const ImVec2 moved = ImGui::GetIO().MouseDelta;
    if (pressed || !drag_ || drag_->role != role || drag_->item != item ||
        (moved.x == 0 && moved.y == 0))
      continue;
    const vec3 point =
        projection.to_grid(mouse, drag_->resizes ? handle : shape.centre) + drag_->grip;
    Shape& dragged =
        item.is_obstacle ? flow.scene.obstacles[item.index] : flow.scene.emitters[item.index].shape;
    reshape(dragged, shape, drag_->resizes, point, projection,
            space_to_cells(dragged.space, flow.grid, now.time(), context));
    workspace.session.edit_shown(edited);
  }
}

void Stirrer::update(Workspace& workspace, const Projection& target, bool held) {
  constexpr float fastest = 1.5F;
  Session& session = workspace.session;
  const ImVec2 mouse = ImGui::GetMousePos();
  const vec3 size(target.grid().size());
  const vec3 point = target.to_grid(mouse, target.anchor());
  if (target.area().holds(mouse)) {
    const float radius = screen_distance(
        mouse,
        target.to_screen(point + Stroke{}.radius * size.y * glm::normalize(target.rays().right)));
    constexpr int circle_segments = 32;
    ImGui::GetWindowDrawList()->AddCircle(
        mouse, radius, packed_colour(theme::amber, held ? 1 : 0.5F), circle_segments, em(0.08F));
  }
  const int frame = session.playhead.frame();
  const bool stirs = held && target.area().holds(mouse);
  if (stirs) {
    session.playhead.set_playing(true);
    if (!swipe_) swipe_ = {.from = point, .frame = frame};
  }
  if (swipe_ && target.area().holds(mouse)) swipe_->to = point;
  // A swipe that ends before the next frame is ready counts too.
  if (!swipe_ || (stirs && frame == swipe_->frame)) return;
  const Swipe swipe = *std::exchange(swipe_, std::nullopt);
  if (stirs) swipe_ = {.from = point, .to = point, .frame = frame};
  if (swipe.from == swipe.to) return;

  const vec3 velocity =
      glm::clamp((swipe.to - swipe.from) / size.y * frames_per_second, -fastest, fastest);
  const vec3 place = glm::clamp(swipe.to / size, 0.0F, 1.0F);
  Preset edited = session.preset();
  edited.target.scene.strokes.push_back({.frame = std::min(frame + 1, edited.frames),
                                         .position = rounded(place),
                                         .velocity = rounded(velocity)});
  session.edit(edited);
}

}  // namespace billow
