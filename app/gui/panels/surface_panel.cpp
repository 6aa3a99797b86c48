#include "gui/panels/surface_panel.hpp"

#include <fmt/format.h>

#include "gui/panels/panels.hpp"
#include "gui/views/controls_in_views.hpp"
#include "gui/widgets/controls.hpp"
#include "gui/widgets/imgui_versions.hpp"
#include "gui/widgets/theme.hpp"
#include "pipeline/surface/surface_shot.hpp"
#include "render/tone.hpp"

namespace billow {

bool SurfacePanel::lags_behind(const Session& session) const {
  const auto mesh = session.run().mesh(session.playhead.frame());
  return mesh != nullptr && mesh != drawn_.surface;
}

void SurfacePanel::draw(Workspace& workspace) {
  Session& session = workspace.session;
  const ImVec2 room = ImGui::GetContentRegionAvail();
  ImGui::InvisibleButton("surface", {std::max(room.x, 1.0F), std::max(room.y, 1.0F)});
  for (const char* name : {"views", "result"}) workspace.mark(name);
  const Rect area = workspace.item_rects["result"];
  const bool is_dragged = ImGui::IsItemActive() && !ImGui::IsItemActivated();
  if (ImGui::IsItemHovered() || is_dragged)
    orbit(session, is_dragged ? ImGui::GetIO().MouseDelta : ImVec2(0, 0),
          ImGui::GetIO().MouseWheel);

  const Preset& preset = session.preset();
  const auto mesh = session.run().mesh(session.playhead.frame());
  const Drawn wanted{mesh ? mesh : drawn_.surface, at_frame(preset.render, session.number()),
                     at_frame(preset.camera, session.number()),
                     glm::max(glm::ivec2(area.width(), area.height()), 1),
                     is_dragged || session.playhead.playing() ? 1 : 2};
  if (wanted.surface && wanted != drawn_) {
    drawn_ = wanted;
    canvas_.upload(
        tone_mapped(draw_surface(*wanted.surface, *session.shot().files().meshes, wanted.render,
                                 wanted.camera, wanted.size, wanted.oversampling),
                    wanted.render.background, Alpha::opaque));
  }
  const ImVec2 corner(area.min.x + em(0.3F), area.min.y + em(0.3F));
  if (drawn_.surface) draw_canvas(canvas_, area.min, area.max);
  draw_label(mesh ? fmt::format("{} samples", drawn_.surface->colours.size()) : "texturing…",
             corner, {0, 0}, theme::faint_text);
  if (session.run().overview().slots[session.playhead.frame()].status() == FrameStatus::missing &&
      !session.playhead.playing())
    draw_label(fmt::format("on the way to {}…", session.playhead.frame()),
               {area.max.x - em(0.3F), area.max.y - em(0.3F)}, {1, 1}, theme::amber);
}

void draw_surface_controls(Workspace& workspace) {
  show_heading("Surface");
  path_row(workspace, "surface.path", "Meshes", "Choose a file or a folder");
  path_row(workspace, "look.exemplar", "Exemplar", "Choose a file or a folder");
  ParameterForm form(workspace);
  form.rows("surface.");
  form.row("frames");
  show_heading("Texture");
  if (workspace.session.shot().files().look) draw_exemplar(workspace);
  for (const char* key : {"look.coherence", "look.iterations", "look.columns", "look.rows"})
    form.row(key);
  show_heading("Steered by the flow");
  form.rows("look.", [](std::string_view name) { return name.starts_with("feature"); });
  show_heading("Light");
  for (const char* name : {"gloss", "glow", "light_azimuth", "exposure", "background"})
    form.row(std::string("render.") + name);
}

}  // namespace billow
