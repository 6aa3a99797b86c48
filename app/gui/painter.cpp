#include "gui/painter.hpp"

#include "core/stopwatch.hpp"

namespace billow {

void Painter::paint(const std::shared_ptr<const View>& view, const Orders& orders,
                    double budget_ms) {
  if (!painting_) {
    painting_ = view;
    for (std::size_t i = 0; i < easels_.size(); ++i) {
      Easel& easel = easels_[i];
      easel.changed = std::exchange(easel.order, orders[i]) != orders[i] && orders[i].pane;
      easel.rows_done = easel.changed ? 0 : easel.order.size.y;
    }
  }
  const Stopwatch stopwatch;
  for (Easel& easel : easels_) {
    while (easel.rows_done < easel.order.size.y) {
      // An upload cannot be cut short, so it only begins early in a frame.
      const bool uploads = easel.uploaded != easel.order.pane && easel.order.pane->grid.dim() == 3;
      if (stopwatch.elapsed_ms() > (uploads ? budget_ms / 4 : budget_ms)) return;
      paint_some(easel, budget_ms - stopwatch.elapsed_ms());
    }
  }
  for (Easel& easel : easels_) easel.front ^= std::exchange(easel.changed, false) ? 1 : 0;
  shown_ = std::exchange(painting_, nullptr);
}

void Painter::paint_some(Easel& easel, double ms_left) {
  const auto& [pane, rays, size] = easel.order;
  Canvas& canvas = easel.canvases[1 - easel.front];
  if (pane->slice) {
    canvas.upload(pane->slice->picture);
    easel.rows_done = size.y;
    return;
  }
  if (std::exchange(easel.uploaded, pane) != pane) {
    easel.textures.upload(*pane->volume);
    return;
  }

  // Rows of smoke cost far more than empty ones, so the pace is trusted only as it slows.
  constexpr int fewest_rows = 8;
  const int rows =
      std::min(std::max(static_cast<int>(pixels_per_ms_ * ms_left / size.x), fewest_rows),
               size.y - easel.rows_done);
  const Stopwatch stopwatch;
  renderer_.draw(*pane->volume, easel.textures, painting_->request.look, rays, size,
                 easel.rows_done, rows, canvas);
  glFinish();
  pixels_per_ms_ = std::min(rows * size.x / (stopwatch.elapsed_ms() + 1e-3),
                            std::min(1.1 * pixels_per_ms_, 1e6));
  easel.rows_done += rows;
}

}  // namespace billow
