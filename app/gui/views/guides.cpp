#include <glm/geometric.hpp>

#include "gui/views/overlays.hpp"
#include "gui/widgets/theme.hpp"

namespace billow {
namespace {

void draw_floor(const Projection& projection) {
  constexpr int squares = 8;
  const vec3 size(projection.grid().size());
  for (const int axis : {0, 2}) {
    for (int line = 1; line < squares; ++line) {
      const vec3 from = size * vec3(unit(axis)) * static_cast<float>(line) / float{squares};
      ImGui::GetWindowDrawList()->AddLine(projection.to_screen(from),
                                          projection.to_screen(from + size * vec3(unit(2 - axis))),
                                          packed_colour(theme::faint_text, 0.16F));
    }
  }
}

void draw_plane(const Projection& projection, const Plane& plane) {
  const vec3 size(projection.grid().size());
  const auto corner = [&](float across, float upward) {
    return projection.to_screen(size * (plane.depth * vec3(unit(plane.normal)) +
                                        across * vec3(unit(plane.across())) +
                                        upward * vec3(unit(plane.upward()))));
  };
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.AddQuadFilled(corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1),
                       packed_colour(theme::accent, 0.1F));
  canvas.AddQuad(corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1),
                 packed_colour(theme::accent, 0.9F), em(0.08F));
}

}  // namespace

void draw_guides(const Workspace& workspace, const Projection& projection) {
  if (workspace.shows_domain) {
    draw_floor(projection);
    projection.draw(projection.grid().cells(), packed_colour(theme::faint_text, 0.3F), 1);
  }
  if (workspace.shows_plane) draw_plane(projection, workspace.session.viewer.options.plane);
}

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
    if (pressed && is_pointed) look_along_axis(workspace.session.camera(), axis);
  }
}

void look_along_axis(Camera& camera, int axis) {
  camera.yaw = axis == 0 ? 90 : 0;
  camera.pitch = axis == 1 ? 90 : 0;
}

}  // namespace billow
