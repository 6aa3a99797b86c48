#pragma once

#include <array>
#include <limits>

#include "gl/volume_renderer.hpp"
#include "live/view.hpp"

namespace billow {

/// Turns views into textures without holding up the UI. It draws only the panes that have changed,
/// and with a slow renderer a few rows in each frame of the UI. Until all are done, the last
/// finished set stays on show.
class Painter {
 public:
  /// How one pane is to be drawn.
  struct Order {
    std::shared_ptr<const Pane> pane;
    Rays rays;
    glm::ivec2 size{0};
    Filter filter = Filter::linear;

    bool operator==(const Order&) const = default;
  };
  using Orders = std::array<Order, View::places>;

  /// Works for about `budget_ms`. A set in progress is finished before a new one is begun.
  void paint(const std::shared_ptr<const View>& view, const Orders& orders, double budget_ms);

  bool busy() const { return painting_ != nullptr; }
  /// Null until the first view is done.
  const std::shared_ptr<const View>& shown() const { return shown_; }
  const Canvas& canvas(std::size_t place) const {
    return targets_[place].canvases[targets_[place].front];
  }

 private:
  /// The double-buffered render target of one pane, and the progress of drawing it.
  struct PaneTarget {
    Order order;
    std::shared_ptr<const Pane> uploaded;
    VolumeTextures textures;
    std::array<Canvas, 2> canvases;
    int front = 0;
    bool changed = false;
    int rows_done = 0;
  };

  void paint_some(PaneTarget& target, double ms_left);

  VolumeRenderer renderer_;
  std::array<PaneTarget, View::places> targets_;
  std::shared_ptr<const View> painting_;
  std::shared_ptr<const View> shown_;
  double pixels_per_ms_ = 2000;
  /// It has worked for this long on the set in progress, or on the last one.
  double spent_ms_ = 0;
  double last_set_ms_ = std::numeric_limits<double>::infinity();
};

}  // namespace billow
