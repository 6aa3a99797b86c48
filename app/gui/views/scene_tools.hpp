#pragma once

#include "gui/workspace.hpp"

namespace billow {

/// Outlines the emitters and obstacles in the target and source views, and lets the mouse move and
/// resize them.
class SceneHandles {
 public:
  /// `pressed` says that the left button has just gone down on the views.
  void draw(Workspace& workspace, Role role, const Projection& projection, bool pressed);
  bool dragging() const { return drag_.has_value(); }

 private:
  struct Drag {
    Role role;
    SceneItem item;
    bool resizes;
    vec3 grip;  ///< The offset from the mouse to the handle, in cells.
  };
  std::optional<Drag> drag_;
};

/// Turns a drag over the target into strokes, one for each frame that plays.
class Stirrer {
 public:
  void update(Workspace& workspace, const Projection& target, bool held);

 private:
  /// The way of the mouse while one frame is shown.
  struct Swipe {
    vec3 from{};
    vec3 to{};
    int frame = 0;
  };

  std::optional<Swipe> swipe_;
};

}  // namespace billow
