#include "gui/views/pane_layout.hpp"

namespace billow {
namespace {

int rows_for(std::size_t count, int columns) {
  return (static_cast<int>(count) + columns - 1) / columns;
}

std::vector<Rect> in_a_grid(const Rect& whole, std::size_t count, int columns, float gap) {
  const glm::vec2 pitch = glm::floor((glm::vec2(whole.width(), whole.height()) + gap) /
                                     glm::vec2(columns, rows_for(count, columns)));
  std::vector<Rect> areas;
  for (int i = 0; i < static_cast<int>(count); ++i) {
    const glm::vec2 from = glm::vec2(whole.min.x, whole.min.y) +
                           pitch * glm::vec2(glm::ivec2(i % columns, i / columns));
    areas.push_back({{from.x, from.y}, {from.x + pitch.x - gap, from.y + pitch.y - gap}});
  }
  return areas;
}

int best_columns(const Rect& whole, std::size_t count, float aspect) {
  // A row is the easiest to compare along, so another layout has to be clearly larger.
  constexpr float for_a_row = 1.15F;
  int best = 1;
  float tallest = 0;
  for (int columns = 1; columns <= static_cast<int>(count); ++columns) {
    const int rows = rows_for(count, columns);
    const float height =
        (rows == 1 ? for_a_row : 1) * std::min(whole.width() / static_cast<float>(columns) / aspect,
                                               whole.height() / static_cast<float>(rows));
    if (height >= tallest) std::tie(best, tallest) = std::pair(columns, height);
  }
  return best;
}

}  // namespace

std::vector<Rect> lay_out_panes(const Rect& whole, std::size_t count, float aspect,
                                Arrangement arrangement, std::optional<std::size_t> enlarged,
                                float gap) {
  if (enlarged && *enlarged < count) {
    const float border = whole.min.x + std::floor(whole.width() / 4);
    const Rect aside{whole.min, {border - gap, whole.max.y}};
    std::vector<Rect> areas =
        in_a_grid(aside, count - 1, best_columns(aside, count - 1, aspect), gap);
    areas.insert(areas.begin() + static_cast<std::ptrdiff_t>(*enlarged),
                 {{border, whole.min.y}, whole.max});
    return areas;
  }
  const std::array columns{best_columns(whole, count, aspect), static_cast<int>(count), 1};
  return in_a_grid(whole, count, columns[static_cast<int>(arrangement)], gap);
}

}  // namespace billow
