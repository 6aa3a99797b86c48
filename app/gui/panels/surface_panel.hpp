#pragma once

#include "gl/objects.hpp"
#include "gui/workspace.hpp"

namespace billow {

/// Shows a textured surface in place of the views of smoke, and lets the user orbit it.
class SurfacePanel {
 public:
  void draw(Workspace& workspace);
  /// Whether the session has a frame that this has not drawn yet.
  bool lags_behind(const Session& session) const;

 private:
  struct Drawn {
    std::shared_ptr<const TexturedMesh> surface;
    RenderOptions render;
    Camera camera;
    glm::ivec2 size{0};
    int oversampling = 1;

    bool operator==(const Drawn&) const = default;
  };

  Canvas canvas_;
  Drawn drawn_;
};

/// Draws the sidebar of a preset with a surface.
void draw_surface_controls(Workspace& workspace);

}  // namespace billow
