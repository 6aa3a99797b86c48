#include "figure/panes.hpp"

namespace billow {
namespace {

void draw_contents(Drawing& drawing, const View& view, std::size_t place,
                   const Projection& projection, const Guides& guides, DrawPicture draw_picture) {
  const Pane* pane = view.panes[place].get();
  const bool is_volume = pane != nullptr && pane->volume;
  if (!is_volume) drawing.fill(projection.area(), Paint(view.request.live.render.background, 1));
  if (pane == nullptr) return;
  draw_picture(place, projection,
               is_volume ? projection.area() : projection.rect_of(vec3(0), pane->grid.size()));
  draw_overlays(drawing, view, place, projection, guides);
}

}  // namespace

void draw_pane(Drawing& drawing, const View& view, std::size_t place, const Viewpoint& viewpoint,
               const Rect& area, const PaneStyle& style, DrawPicture draw_picture) {
  const Point inset(drawing.em(0.3F));
  const auto label = [&](const ViewedRun& run, const Rect& part, float side) {
    if (!style.labels || place != View::result || part.width() < drawing.em(2)) return;
    drawing.label(
        run.label,
        {std::lerp(part.min.x + inset.x, part.max.x - inset.x, side), part.max.y - inset.y},
        {side, 1}, on_dark.curve(run.curve), part.width() - 2 * inset.x);
  };
  drawing.push_clip(area);
  draw_contents(drawing, view, place, Projection(viewpoint, view, place, area), style.guides,
                draw_picture);
  if (const std::optional<std::size_t> over = view.wiped_over(place)) {
    const float line = std::round(std::lerp(area.min.x, area.max.x, style.wipe));
    const Rect left{area.min, {line, area.max.y}};
    drawing.push_clip(left);
    draw_contents(drawing, view, *over, Projection(viewpoint, view, *over, area), style.guides,
                  draw_picture);
    drawing.pop_clip();
    label(view.request.pinned, left, 0);
    label(view.request.live, {{line, area.min.y}, area.max}, 1);
    if (style.wipe < 1)
      drawing.line({line, area.min.y}, {line, area.max.y},
                   faded(on_dark.curve(view.request.pinned.curve), 0.8F), drawing.em(0.07F));
  }
  if (style.labels) {
    const PaneSubject& subject = view.subjects[place];
    const bool is_a_run = !view.request.runs.empty() && subject.part == PanePart::result;
    drawing.label(view.name_of_pane(place), area.min + inset, {0, 0},
                  is_a_run ? on_dark.curve(subject.run.curve) : theme::text,
                  area.width() - 2 * inset.x - style.button_room);
  }
  drawing.pop_clip();
}

}  // namespace billow
