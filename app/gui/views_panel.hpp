#pragma once

#include <imgui.h>

#include <array>

#include "gl/volume_renderer.hpp"
#include "gui/session.hpp"

namespace billow {

/// The target, the source and the result side by side, under one orbit camera. A view is drawn
/// again only when what it shows has changed.
class ViewsPanel {
 public:
  void draw(Session& session);

 private:
  struct View {
    VolumeTextures textures;
    Canvas canvas;
    bool stale = true;
    glm::ivec2 size{0};
    Camera camera;
  };

  void take_snapshot(Session& session);
  void draw_view(std::size_t index, Session& session, ImVec2 size);

  VolumeRenderer renderer_;
  std::shared_ptr<const Snapshot> shown_;
  std::array<View, 3> views_;
  bool orbiting_ = false;
};

}  // namespace billow
