#include "figure/pane_layout.hpp"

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

/// The results come first, then their sources, which lie above them, and then the target, which
/// lies to their left.
std::vector<Rect> in_columns(const Rect& whole, const ViewRequest& request, float gap) {
  const float border =
      whole.min.y + (request.with_sources ? std::floor(0.35F * whole.height()) : 0);
  const int first = request.with_target ? 1 : 0;
  const int columns = first + static_cast<int>(request.runs.size());
  const std::vector<Rect> lower =
      in_a_grid({{whole.min.x, border}, whole.max}, columns, columns, gap);
  std::vector<Rect> areas(lower.begin() + first, lower.end());
  for (int column = first; request.with_sources && column < columns; ++column)
    areas.push_back({{lower[column].min.x, whole.min.y}, {lower[column].max.x, border - gap}});
  if (request.with_target) areas.push_back(lower.front());
  return areas;
}

float aspect_of_pictures(const View& view) {
  const Grid grid = view.frame().preset().result_grid();
  const ViewOptions& options = view.request.options;
  if (grid.dim() == 2 || options.shows_volumes(3)) return natural_aspect(grid);
  const vec3 size(grid.size());
  return size[options.plane.across()] / size[options.plane.upward()];
}

std::vector<Rect> areas_of_panes(const View& view, const Rect& whole, const PaneLayout& layout) {
  const auto [arrangement, enlarged, gap] = layout;
  const std::size_t count = view.count();
  const float aspect = aspect_of_pictures(view);
  if (count == 1) return {whole};
  if (enlarged && *enlarged < count) {
    const float border = whole.min.x + std::floor(whole.width() / 4);
    const Rect aside{whole.min, {border - gap, whole.max.y}};
    std::vector<Rect> areas =
        in_a_grid(aside, count - 1, best_columns(aside, count - 1, aspect), gap);
    areas.insert(areas.begin() + static_cast<std::ptrdiff_t>(*enlarged),
                 {{border, whole.min.y}, whole.max});
    return areas;
  }
  if (view.request.with_sources || view.request.with_target)
    return in_columns(whole, view.request, gap);
  const std::array columns{best_columns(whole, count, aspect), static_cast<int>(count), 1};
  return in_a_grid(whole, count, columns[static_cast<int>(arrangement)], gap);
}

}  // namespace

std::vector<Projection> lay_out_panes(const View& view, const Viewpoint& viewpoint,
                                      const Rect& whole, const PaneLayout& layout) {
  std::vector<Projection> projections;
  for (const Rect& area : areas_of_panes(view, whole, layout))
    projections.emplace_back(viewpoint, view, projections.size(), area);
  return projections;
}

}  // namespace billow
