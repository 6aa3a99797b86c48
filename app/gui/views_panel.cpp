#include "gui/views_panel.hpp"

#include "gui/theme.hpp"
#include "preset/parameters.hpp"

namespace billow {
namespace {

constexpr std::array view_names{"Target", "Source", "Result"};

/// Dragging the last item turns the camera, and the wheel zooms. Returns whether it is being
/// turned.
bool orbit(Camera& camera) {
  constexpr float degrees_per_pixel = 0.4F;
  const ImGuiIO& io = ImGui::GetIO();
  if (ImGui::IsItemHovered() && io.MouseWheel != 0) {
    camera.zoom = std::clamp(camera.zoom * std::pow(1.1F, io.MouseWheel), 0.5F, 8.0F);
  }
  if (!ImGui::IsItemActive() || !ImGui::IsMouseDragging(ImGuiMouseButton_Left, 1)) return false;
  camera.yaw = std::remainder(camera.yaw - degrees_per_pixel * io.MouseDelta.x, 360.0F);
  camera.pitch = std::clamp(camera.pitch + degrees_per_pixel * io.MouseDelta.y, -90.0F, 90.0F);
  return true;
}

/// Rays much closer together than the cells add time but nothing to see.
glm::ivec2 picture_size(ImVec2 shown, const Grid& grid, float zoom, bool hurried) {
  const glm::vec2 pixels = glm::vec2(shown.x, shown.y) * ImGui::GetIO().DisplayFramebufferScale.y;
  if (grid.dim() == 2) return pixels;
  const float fitted_height = std::min(pixels.y, pixels.x / natural_aspect(grid));
  const float useful_height = std::max(3 * static_cast<float>(grid.size().y), 240.0F) * zoom;
  const float scale = std::min(useful_height / fitted_height, 1.0F) * (hurried ? 0.5F : 1);
  return glm::max(pixels * scale, 1.0F);
}

}  // namespace

void ViewsPanel::draw(Session& session) {
  take_snapshot(session);
  if (!shown_) {
    show_text("Computing the first frame…", theme::faint_text);
    return;
  }
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const float gap = ImGui::GetStyle().ItemSpacing.x;
  const ImVec2 size(std::floor((room.x - 2 * gap) / 3),
                    room.y - ImGui::GetTextLineHeightWithSpacing());
  if (size.x < 1 || size.y < 1) return;

  const ImVec2 corner = ImGui::GetCursorPos();
  ImGui::InvisibleButton("orbit", room);
  orbiting_ = shown_->volumes[0].cells.grid.dim() == 3 && orbit(session.camera());
  ImGui::SetCursorPos(corner);
  for (std::size_t i = 0; i < views_.size(); ++i) {
    if (i > 0) ImGui::SameLine();
    ImGui::BeginGroup();
    draw_view(i, session, size);
    ImGui::EndGroup();
  }
}

void ViewsPanel::take_snapshot(Session& session) {
  if (session.snapshot() == shown_) return;
  shown_ = session.snapshot();
  for (std::size_t i = 0; i < views_.size(); ++i) {
    session.attempt([&] { views_[i].textures.upload(shown_->volumes[i]); });
    views_[i].stale = true;
  }
}

void ViewsPanel::draw_view(std::size_t index, Session& session, ImVec2 size) {
  View& view = views_[index];
  const Volume& volume = shown_->volumes[index];
  const Grid& grid = volume.cells.grid;
  const Camera& camera = session.camera();
  const glm::ivec2 pixels = picture_size(size, grid, camera.zoom, orbiting_);
  if (view.stale || view.size != pixels || view.camera != camera) {
    renderer_.draw(volume, view.textures, session.preset().render,
                   frame_grid(grid, camera, size.x / size.y), pixels, view.canvas);
    view.stale = false;
    view.size = pixels;
    view.camera = camera;
  }

  show_text(view_names[index]);
  ImGui::SameLine();
  show_text(describe(grid), theme::faint_text);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): this is how ImGui names an OpenGL texture.
  ImGui::Image((ImTextureID) static_cast<std::uintptr_t>(view.canvas.texture()), size);
}

}  // namespace billow
