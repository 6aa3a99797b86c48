#pragma once

#include "gui/painter.hpp"
#include "gui/scene_tools.hpp"

namespace billow {

/// The target, the source and the result side by side, under one camera or one pan and zoom.
class ViewsPanel {
 public:
  void draw(Workspace& workspace);

  const Painter& painter() const { return painter_; }

 private:
  void paint(Workspace& workspace, const Rect& whole, bool hurried);
  void draw_methods(Workspace& workspace, const Rect& whole, bool hovered, bool active);
  void draw_picture(std::size_t place, const Projection& projection) const;
  void draw_comparison(Workspace& workspace, const Rect& area, bool pressed);
  bool navigate(Workspace& workspace, const Projection& projection, bool dragged) const;

  Painter painter_;
  SceneHandles handles_;
  Stirrer stirrer_;
  bool wiping_ = false;
  bool moving_ = false;
};

}  // namespace billow
