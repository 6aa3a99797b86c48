#include "gui/views/painter.hpp"

#include "core/stopwatch.hpp"
#include "solver/frame_clock.hpp"

namespace billow {

void Painter::paint(const std::shared_ptr<const View>& view, const Orders& orders,
                    double budget_ms) {
  if (!painting_) {
    painting_ = view;
    if (spent_ms_ > 0) last_set_ms_ = std::exchange(spent_ms_, 0);
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      PaneTarget& target = targets_[i];
      target.changed = std::exchange(target.order, orders[i]) != orders[i] && orders[i].pane;
      target.rows_done = target.changed ? 0 : target.order.size.y;
    }
  }
  // Each frame of the UI has a cost of its own, so a set that is quick enough to play as a film is
  // painted in one go.
  constexpr double film_frame_ms = 1000 / frames_per_second;
  const bool is_quick = last_set_ms_ < film_frame_ms && spent_ms_ < film_frame_ms;
  if (is_quick) budget_ms = std::max(budget_ms, film_frame_ms);
  const Stopwatch stopwatch;
  for (PaneTarget& target : targets_) {
    while (target.rows_done < target.order.size.y) {
      // A texture upload cannot be interrupted, so it only starts early in a frame.
      const bool uploads =
          target.uploaded != target.order.pane && target.order.pane->grid.dim() == 3;
      if (stopwatch.elapsed_ms() > (uploads && !is_quick ? budget_ms / 4 : budget_ms)) return;
      const Stopwatch painting;
      paint_some(target, budget_ms - stopwatch.elapsed_ms());
      spent_ms_ += painting.elapsed_ms();
    }
  }
  for (PaneTarget& target : targets_) target.front ^= std::exchange(target.changed, false) ? 1 : 0;
  shown_ = std::exchange(painting_, nullptr);
}

void Painter::paint_some(PaneTarget& target, double ms_left) {
  const auto& [pane, rays, size, filter] = target.order;
  Canvas& canvas = target.canvases[1 - target.front];
  if (pane->slice) {
    canvas.upload(pane->slice->picture);
    target.rows_done = size.y;
    return;
  }
  if (std::exchange(target.uploaded, pane) != pane) {
    target.textures.upload(*pane->volume);
    return;
  }

  // Rows of smoke cost far more than empty ones, so the speed estimate drops at once but rises
  // slowly.
  constexpr int fewest_rows = 8;
  const int rows =
      std::min(std::max(static_cast<int>(pixels_per_ms_ * ms_left / size.x), fewest_rows),
               size.y - target.rows_done);
  const Stopwatch stopwatch;
  renderer_.draw(*pane->volume, target.textures,
                 {rays, size, filter, painting_->request.live.render.background}, target.rows_done,
                 rows, canvas);
  glFinish();
  constexpr double max_speed_up = 1.1;
  constexpr double max_pixels_per_ms = 1e6;
  pixels_per_ms_ = std::min(rows * size.x / (stopwatch.elapsed_ms() + 1e-3),
                            std::min(max_speed_up * pixels_per_ms_, max_pixels_per_ms));
  target.rows_done += rows;
}

}  // namespace billow
