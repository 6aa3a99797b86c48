#pragma once

#include "gui/views/painter.hpp"
#include "gui/views/scene_tools.hpp"

namespace billow {

/// The target, the source and the result, or the results of several runs, under one camera or one
/// pan and zoom.
class ViewsPanel {
 public:
  void draw(Workspace& workspace);

  const Painter& painter() const { return painter_; }
  /// Whether it has more to draw, even if nothing changes.
  bool busy() const { return painter_.busy() || (is_hasty_ && !moving_); }

 private:
  void paint(Workspace& workspace, const Rect& whole);
  void draw_tools(Workspace& workspace, std::size_t place, const Projection& projection,
                  bool pressed, bool active);
  void drag_wipe(Workspace& workspace, const Rect& area, bool pressed);
  bool navigate(Workspace& workspace, const Projection& projection, bool dragged) const;

  Painter painter_;
  SceneHandles handles_;
  Stirrer stirrer_;
  std::size_t pointed_ = 0;  ///< The mouse is over this pane, or began its drag there.
  bool wiping_ = false;
  bool moving_ = false;
  bool is_hasty_ = false;  ///< The pictures on show have fewer pixels than they should.
};

}  // namespace billow
