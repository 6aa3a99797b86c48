#include "figure/overlays.hpp"

#include <fmt/format.h>

#include "figure/patch_overlays.hpp"

namespace billow {
namespace {

void draw_arrows(Drawing& drawing, const Slice& slice, float range, const Projection& projection) {
  const float spacing = drawing.em(1.15F);
  const Rect& area = projection.area();
  const glm::ivec2 count(glm::vec2(area.width(), area.height()) / spacing);
  for_each_cell({ivec3(0), {count.x, count.y, 1}}, [&](ivec3 place) {
    const glm::vec2 middle =
        glm::vec2(area.min.x, area.min.y) + (glm::vec2(place) + 0.5F) * spacing;
    const float* cell = slice_at(slice, projection.plane(),
                                 projection.to_grid({middle.x, middle.y}, projection.anchor()));
    if (cell == nullptr) return;
    const glm::vec2 speed = glm::vec2(cell[Slice::u + projection.plane().across()],
                                      -cell[Slice::u + projection.plane().upward()]) /
                            range;
    const float size = std::hypot(speed.x, speed.y);
    if (size < 0.03F) return;
    const glm::vec2 half = speed / size * std::sqrt(std::min(size, 1.0F)) * spacing / 2.0F;
    const auto at = [&](float along, float aside) {
      return Point(middle.x + along * half.x - aside * half.y,
                   middle.y + along * half.y + aside * half.x);
    };
    const Paint colour = size > 0.75F ? faded(theme::canvas, 0.8F) : faded(theme::text, 0.7F);
    drawing.line(at(-1, 0), at(0.4F, 0), colour, drawing.em(0.06F));
    drawing.fill_polygon(std::array{at(1, 0), at(0.3F, 0.33F), at(0.3F, -0.33F)}, colour);
  });
}

/// Fills the runs of cells that the solid covers in the plane.
void draw_cells_in(const Solid& solid, Drawing& drawing, const Projection& projection,
                   Paint colour) {
  const Plane& plane = projection.plane();
  Box box = solid.bounds(0).clipped(projection.grid().cells());
  box.lo[plane.normal] = static_cast<int>(projection.anchor()[plane.normal]);
  box.hi[plane.normal] = box.lo[plane.normal] + 1;
  const ivec3 along = unit(plane.across());
  const auto is_inside = [&](ivec3 cell) {
    return box.contains(cell) && solid.distance(position_of(cell)) < 0;
  };
  for_each_cell(box, [&](ivec3 first) {
    if (!is_inside(first) || is_inside(first - along)) return;
    ivec3 last = first;
    while (is_inside(last + along)) last += along;
    drawing.fill(projection.rect_of(first, last + 1), colour);
  });
}

void draw_solids(Drawing& drawing, const Pane& pane, const Projection& projection) {
  const Plane& plane = projection.plane();
  const Paint colour = faded(theme::faint_text, 0.85F);
  for (const Solid& solid : pane.solids) {
    if (!solid.is_plain()) {
      draw_cells_in(solid, drawing, projection, colour);
      continue;
    }
    const float off_plane = std::abs((projection.anchor() - solid.centre)[plane.normal]);
    if (off_plane >= solid.half[plane.normal]) continue;
    const float radius = std::sqrt(std::max(
        solid.radius() * solid.radius() - solid.round[plane.normal] * off_plane * off_plane, 0.0F));
    const vec3 half = glm::mix(solid.half, vec3(radius), solid.round);
    const Rect area = projection.rect_of(solid.centre - half, solid.centre + half);
    if (solid.round[plane.across()] * solid.round[plane.upward()] > 0) {
      drawing.disc(projection.to_screen(solid.centre), area.width() / 2, colour);
    } else {
      drawing.fill(area, colour);
    }
  }
}

void draw_floor(Drawing& drawing, const Projection& projection) {
  constexpr int squares = 8;
  const vec3 size(projection.grid().size());
  for (const int axis : {0, 2}) {
    for (int line = 1; line < squares; ++line) {
      const vec3 from = size * vec3(unit(axis)) * static_cast<float>(line) / float{squares};
      drawing.line(projection.to_screen(from),
                   projection.to_screen(from + size * vec3(unit(2 - axis))),
                   faded(theme::faint_text, 0.16F), drawing.em(0.06F));
    }
  }
}

void draw_plane(Drawing& drawing, const Projection& projection, const Plane& plane) {
  const vec3 size(projection.grid().size());
  const auto corner = [&](float across, float upward) {
    return projection.to_screen(size * (plane.depth * vec3(unit(plane.normal)) +
                                        across * vec3(unit(plane.across())) +
                                        upward * vec3(unit(plane.upward()))));
  };
  const std::array corners{corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1), corner(0, 0)};
  drawing.fill_polygon(std::span(corners).first(4), faded(theme::accent, 0.1F));
  drawing.polyline(corners, faded(theme::accent, 0.9F), drawing.em(0.08F));
}

/// What the colours of a view mean. Without a range, the caption says it all.
struct ColourKey {
  std::string caption;
  Quantity quantity = Quantity::speed;
  std::optional<float> range;
};

ColourKey colour_key(const View& view) {
  const ViewOptions& options = view.request.options;
  if (options.mode == ViewMode::lattice) {
    if (!error_range(view)) return {};
    if (options.patches == PatchColours::origin)
      return {"each patch of the result is copied from the place of its colour in the source"};
    if (options.patches == PatchColours::error)
      return {"RMS match error, fine cells per frame", Quantity::speed, error_range(view)};
    return {fmt::format("copies of the source in a frame, over {} frames",
                        view.request.live.history.size() + 1),
            Quantity::channel, view.range};
  }
  if (options.mode == ViewMode::smoke) return {};
  if (options.shows_volumes(view.frame().preset().target.grid.dim()))
    return {fmt::format("where the vorticity is above about {:.2g} per frame", 1.3F * view.range)};
  const std::array<std::string, 7> captions{"",
                                            "speed, fine cells per frame",
                                            "vorticity, per frame",
                                            "divergence, per frame",
                                            "speed of the detail, fine cells per frame",
                                            "",
                                            options.channel};
  return {captions[static_cast<int>(options.mode)], view.quantity, view.range};
}

}  // namespace

const float* slice_at(const Slice& slice, const Plane& plane, vec3 point) {
  const ivec3 cell(glm::floor(vec3(point[plane.across()], point[plane.upward()], 0)));
  return slice.cells.grid.cells().contains(cell) ? slice.cells.at(cell) : nullptr;
}

void draw_overlays(Drawing& drawing, const View& view, std::size_t place,
                   const Projection& projection, const Guides& guides) {
  const Pane& pane = *view.panes[place];
  const ViewOptions& options = view.request.options;
  if (pane.slice) {
    if (options.mode == ViewMode::speed) draw_arrows(drawing, *pane.slice, view.range, projection);
    draw_solids(drawing, pane, projection);
  }
  if (options.mode == ViewMode::lattice) draw_patches(drawing, view, place, projection);
  const Frame* result = view.subjects[place].result();
  if (result != nullptr && (guides.cages || options.mode == ViewMode::lattice))
    draw_cages(drawing, *result, projection);
  if (projection.is_flat()) return;
  if (guides.box) {
    draw_floor(drawing, projection);
    projection.outline(drawing, pane.grid.cells(), faded(theme::faint_text, 0.3F),
                       drawing.em(0.06F));
  }
  if (guides.plane) draw_plane(drawing, projection, options.plane);
}

void draw_colour_bar(Drawing& drawing, const View& view, const Rect& area, Paint ink) {
  constexpr int steps = 64;
  const auto [caption, quantity, range] = colour_key(view);
  float right = area.max.x;
  const auto put = [&](const std::string& words) {
    drawing.text(words, {right, area.min.y}, ink, 1);
    right -= drawing.text_width(words) + drawing.em(0.4F);
  };
  if (range) {
    put(fmt::format("{:.3g}", *range));
    const float length = std::min(drawing.em(10), area.width() / 4);
    for (int step = 0; step < steps; ++step) {
      const float share = static_cast<float>(step) / steps;
      drawing.fill({{right - length * (1 - share), area.min.y + drawing.em(0.2F)},
                    {right - length * (1 - share - 1.0F / steps), area.min.y + drawing.em(0.85F)}},
                   Paint(colour_of(quantity, share + 0.5F / steps), 1));
    }
    right -= length + drawing.em(0.4F);
    put(has_sign(quantity) ? fmt::format("−{:.3g}", *range) : "0");
    right -= drawing.em(0.8F);
  }
  put(caption);
}

}  // namespace billow
