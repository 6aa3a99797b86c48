#include <glm/geometric.hpp>

#include "gui/views/controls_in_views.hpp"
#include "gui/widgets/theme.hpp"

namespace billow {
void draw_axes(Workspace& workspace, const Projection& projection, bool pressed) {
  const std::array colours{theme::warning, theme::green, theme::accent};
  const ImVec2 middle(projection.area().min.x + em(2.2F), projection.area().max.y - em(2.2F));
  const float radius = em(0.5F);
  workspace.mark("axes",
                 {{middle.x - em(2), middle.y - em(2)}, {middle.x + em(2), middle.y + em(2)}});
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  for (int axis = 0; axis < 3; ++axis) {
    const ImVec2 tip(middle.x + em(1.5F) * glm::normalize(projection.rays().right)[axis],
                     middle.y - em(1.5F) * glm::normalize(projection.rays().up)[axis]);
    const Rect handle{{tip.x - radius, tip.y - radius}, {tip.x + radius, tip.y + radius}};
    const std::string name(1, "xyz"[axis]);
    const bool is_pointed = handle.holds(ImGui::GetMousePos());
    canvas.AddLine(middle, tip, packed_colour(colours[axis], 0.7F), em(0.1F));
    canvas.AddCircleFilled(tip, radius, packed_colour(is_pointed ? theme::text : colours[axis]));
    canvas.AddText({tip.x - text_width(name) / 2, tip.y - em(0.58F)}, packed_colour(theme::canvas),
                   name.c_str());
    workspace.mark("axis " + name, handle);
    if (pressed && is_pointed)
      workspace.session.move_camera(looking_along(workspace.session.camera(), axis));
  }
}

Camera looking_along(Camera camera, int axis) {
  camera.yaw = axis == 0 ? 90 : 0;
  camera.pitch = axis == 1 ? 90 : 0;
  return camera;
}

void orbit(Session& session, ImVec2 moved, float wheel) {
  Camera camera = session.camera();
  const float degrees_per_pixel = 6 / em(1);
  if (wheel != 0 && camera.frames_smoke()) camera.fit = Fit::smoke;
  if (wheel != 0) camera.zoom = std::clamp(camera.zoom * std::pow(1.15F, wheel), 0.5F, 8.0F);
  camera.yaw -= degrees_per_pixel * moved.x;
  // A key must not jump by a whole turn.
  camera.yaw = camera.animation.empty() ? std::remainder(camera.yaw, 360.0F)
                                        : std::clamp(camera.yaw, -360.0F, 360.0F);
  camera.pitch = std::clamp(camera.pitch + degrees_per_pixel * moved.y, -90.0F, 90.0F);
  session.move_camera(camera);
}

}  // namespace billow
