#include "gui/views/overlays.hpp"

#include <fmt/format.h>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "gui/widgets/theme.hpp"
#include "methods/patches/lattice.hpp"
#include "methods/patches/matching.hpp"
#include "methods/patches/options.hpp"
#include "model/labels.hpp"

namespace billow {
namespace {

ImU32 quantity_colour(Quantity quantity, float place, float alpha = 1) {
  const vec3 colour = colour_of(quantity, place);
  return packed_colour({colour.x, colour.y, colour.z, 1}, alpha);
}

/// The slice's channels at a point of the grid; null outside it.
const float* slice_at(const Slice& slice, const Plane& plane, vec3 point) {
  const ivec3 cell(glm::floor(vec3(point[plane.across()], point[plane.upward()], 0)));
  return slice.cells.grid.cells().contains(cell) ? slice.cells.at(cell) : nullptr;
}

void draw_arrows(const Slice& slice, float range, const Projection& projection) {
  const float spacing = em(1.15F);
  const Rect& area = projection.area();
  const glm::ivec2 count(glm::vec2(area.width(), area.height()) / spacing);
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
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
      return ImVec2(middle.x + along * half.x - aside * half.y,
                    middle.y + along * half.y + aside * half.x);
    };
    const ImU32 colour =
        size > 0.75F ? packed_colour(theme::canvas, 0.8F) : packed_colour(theme::text, 0.7F);
    canvas.AddLine(at(-1, 0), at(0.4F, 0), colour, em(0.06F));
    canvas.AddTriangleFilled(at(1, 0), at(0.3F, 0.33F), at(0.3F, -0.33F), colour);
  });
}

void draw_solids(const Pane& pane, const Projection& projection) {
  const Plane& plane = projection.plane();
  for (const Solid& solid : pane.solids) {
    const float off_plane = std::abs((projection.anchor() - solid.centre)[plane.normal]);
    if (off_plane >= solid.half[plane.normal]) continue;
    const float radius = std::sqrt(std::max(
        solid.radius() * solid.radius() - solid.round[plane.normal] * off_plane * off_plane, 0.0F));
    const vec3 half = glm::mix(solid.half, vec3(radius), solid.round);
    const ImVec2 a = projection.to_screen(solid.centre - half);
    const ImVec2 b = projection.to_screen(solid.centre + half);
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    const ImU32 colour = packed_colour(theme::faint_text, 0.85F);
    if (solid.round[plane.across()] * solid.round[plane.upward()] > 0) {
      canvas.AddCircleFilled(projection.to_screen(solid.centre), (b.x - a.x) / 2, colour, 48);
    } else {
      canvas.AddRectFilled(a, b, colour);
    }
  }
}

/// The RMS mismatch of a patch, in fine cells per frame.
float error_of(const PatchMatch& match, const Box& patch) {
  return std::sqrt(match.energy() / static_cast<float>(patch.volume()));
}

/// The usual range doubles until it holds the errors of most patches, as in a fast fire.
float error_range(const Frame& frame, const ViewOptions& options) {
  std::vector<float> errors{0};
  if (const auto lattice = PatchLattice::saved_in(frame.result, frame.preset().fine_grid())) {
    const TileMap& tiles = lattice->tiles();
    for_each_cell(tiles.tiles(), [&](ivec3 tile) {
      if (const std::optional<PatchMatch>& match = lattice->matches()[tiles.index(tile)])
        errors.push_back(error_of(*match, tiles.cells_of(tile)));
    });
  }
  const auto median = errors.begin() + std::ssize(errors) / 2;
  std::ranges::nth_element(errors, median);
  float range = 1.25F;
  while (*median > 0.75F * range) range *= 2;
  return range * options.range_scale;
}

/// Returns how many cells of a result's pane are as long as a fine one.
int cells_per_fine(const Frame& frame, const Projection& result) {
  return result.grid().size().x / frame.preset().fine_grid().size().x;
}

Box scaled(const Box& box, int factor) { return {box.lo * factor, box.hi * factor}; }

/// Returns a colour whose hue goes once around as the place rises through the domain, and which
/// pales from left to right.
ImU32 colour_of_place(vec3 fraction, const Plane& plane, float alpha) {
  const float across = std::clamp(2.5F * fraction[plane.across()] - 0.75F, 0.0F, 1.0F);
  return ImColor::HSV(fraction[plane.upward()], 1 - 0.6F * across, 1, alpha);
}

/// Calls `visit(patch, match)` for the matched patches that `plane` cuts.
void for_patches_in(const Frame& frame, const Plane& plane,
                    FunctionRef<void(const Box&, const PatchMatch&)> visit) {
  const Grid fine = frame.preset().fine_grid();
  const std::optional<PatchLattice> lattice = PatchLattice::saved_in(frame.result, fine);
  if (!lattice) return;
  const TileMap& tiles = lattice->tiles();
  Box layer = tiles.tiles();
  layer.lo[plane.normal] = plane.layer(fine) / tiles.tile_size();
  layer.hi[plane.normal] = layer.lo[plane.normal] + 1;
  for_each_cell(layer, [&](ivec3 tile) {
    if (const std::optional<PatchMatch>& match = lattice->matches()[tiles.index(tile)])
      visit(tiles.cells_of(tile), *match);
  });
}

void draw_errors(const Frame& frame, float range, const Projection& projection) {
  const int ratio = cells_per_fine(frame, projection);
  for_patches_in(frame, projection.plane(), [&](const Box& patch, const PatchMatch& match) {
    projection.fill(scaled(patch, ratio),
                    quantity_colour(Quantity::speed, error_of(match, patch) / range, 0.62F));
    projection.draw(scaled(patch, ratio), packed_colour(theme::text, 0.2F), 1);
  });
}

/// Draws each patch in a colour of its own: where it lies in the result, or in the source.
void draw_origins(const Frame& frame, bool in_source, const Projection& projection) {
  const vec3 size(frame.preset().fine_grid().size());
  for_patches_in(frame, projection.plane(), [&](const Box& patch, const PatchMatch& match) {
    const Box box =
        in_source ? patch.shifted(match.offset) : scaled(patch, cells_per_fine(frame, projection));
    projection.fill(box, colour_of_place(patch.middle() / size, projection.plane(), 0.4F));
    projection.draw(box, colour_of_place(patch.middle() / size, projection.plane(), 1), 1);
  });
}

void show_patch(const Frame& frame, ivec3 cell, const Projection& result,
                const Projection& source) {
  const std::optional<PatchLattice> lattice =
      PatchLattice::saved_in(frame.result, frame.preset().fine_grid());
  if (!lattice) return;
  const int ratio = cells_per_fine(frame, result);
  const TileMap& tiles = lattice->tiles();
  const ivec3 tile = cell / ratio / tiles.tile_size();
  const std::optional<PatchMatch>& match = lattice->matches()[tiles.index(tile)];
  if (!match) return;
  const Preset& preset = frame.preset();
  const Box patch = tiles.cells_of(tile);
  const Box coarse =
      broad_patch_around(patch, preset.motion_factor(),
                         preset.options<TransferOptions>().broad_patch, preset.target.grid);
  const Box broad = scaled(coarse, preset.motion_factor());
  const auto within = [](const Projection& pane, const Box& box, const ImVec4& colour) {
    ImGui::PushClipRect(pane.area().min, pane.area().max, true);
    pane.draw(box, packed_colour(theme::canvas, 0.7F), em(0.25F));
    pane.draw(box, packed_colour(colour), em(0.1F));
    ImGui::PopClipRect();
  };
  within(result, scaled(broad, ratio), theme::accent);
  within(result, scaled(patch, ratio), theme::amber);
  within(source, broad.shifted(match->start), theme::accent);
  within(source, match->window.shifted((patch.lo + patch.hi) / 2), theme::green);
  within(source, patch.shifted(match->offset), theme::amber);

  ImGui::BeginTooltip();
  ImGui::Separator();
  show_text("Broad patch", theme::accent);
  show_text("Centres searched", theme::green);
  show_text("Narrow patch and its match", theme::amber);
  ImGui::Separator();
  if (match->is_resampled) {
    const float cosine = (match->turn[0][0] + match->turn[1][1] + match->turn[2][2] - 1) / 2;
    show_text(
        fmt::format("turned by {:.0f}°", glm::degrees(std::acos(std::clamp(cosine, -1.0F, 1.0F)))),
        theme::faint_text);
  }
  const bool has_delta = preset.options<TransferOptions>().liveliness > 0;
  const std::array terms{"‖U_t − U_sl‖²", "α ‖D_t − D_s‖²",
                         has_delta ? "The β and δ terms" : "β ‖Û_h − U_sh‖²"};
  for (std::size_t i = 0; i < terms.size(); ++i) {
    show_text(typeset(terms[i]), theme::faint_text);
    ImGui::SameLine(em(8.5F));
    show_text(fmt::format("{:.4g}", match->terms[i]));
  }
  ImGui::EndTooltip();
}

/// The first point along the view under the mouse at which smoke hides half of what is behind.
std::optional<vec3> smoke_under_mouse(const Volume& volume, const Projection& projection) {
  const vec3 eye = projection.rays().eye;
  const vec3 middle = projection.to_grid(ImGui::GetMousePos(), projection.anchor());
  const vec3 way = glm::normalize(middle - eye);
  const auto reach = static_cast<int>(glm::length(vec3(projection.grid().size())) / 2);
  float depth = 0;
  for (int i = -reach; i <= reach; ++i) {
    const vec3 point = middle + static_cast<float>(i) * way;
    depth += volume.extinction * static_cast<float>(volume.refinement) * volume.density_at(point);
    if (depth > 0.7F) return point;
  }
  return std::nullopt;
}

/// The values that the view shows at `point`, a line for each.
std::vector<std::string> readout(const View& view, const Pane& pane, const Plane& plane,
                                 vec3 point) {
  const ViewOptions& options = view.request.options;
  const float* values = pane.slice ? slice_at(*pane.slice, plane, point) : nullptr;
  if (values == nullptr) {
    if (options.mode != ViewMode::smoke) return {};
    return {fmt::format("density {:.3f}", pane.volume->density_at(position_of(ivec3(point))))};
  }
  std::vector lines{
      fmt::format("{} {:.3f}", options.mode == ViewMode::channel ? options.channel : "density",
                  values[Slice::density]),
      describe_velocity(options.mode == ViewMode::detail ? "detail" : "velocity",
                        {values + Slice::u, values + Slice::u + pane.grid.dim()})};
  constexpr std::array names{"", "", "speed", "vorticity", "divergence"};
  if (view.quantity >= Quantity::speed)
    lines.push_back(
        fmt::format("{} {:.3g}", names[static_cast<int>(view.quantity)], values[Slice::value]));
  return lines;
}

}  // namespace

void draw_field_overlays(const View& view, std::size_t place, const Projection& projection) {
  const Pane& pane = *view.panes[place];
  const ViewMode mode = view.request.options.mode;
  if (!pane.slice) return;
  if (mode == ViewMode::speed) draw_arrows(*pane.slice, view.range, projection);
  draw_solids(pane, projection);
  if (mode != ViewMode::lattice) return;
  const ViewOptions& options = view.request.options;
  if (const Frame* result = view.result_in(place)) {
    options.by_origin ? draw_origins(*result, /*in_source=*/false, projection)
                      : draw_errors(*result, error_range(*view.request.frame, options), projection);
  } else if (options.by_origin && place == View::source) {
    draw_origins(*view.request.frame, /*in_source=*/true, projection);
  }
}

void draw_colour_bar(const View& view, const Rect& area) {
  const ViewMode mode = view.request.options.mode;
  if (mode == ViewMode::smoke ||
      (mode == ViewMode::lattice &&
       !PatchLattice::saved_in(view.request.frame->result,
                               view.request.frame->preset().fine_grid())))
    return;
  const Quantity quantity = mode == ViewMode::lattice ? Quantity::speed : view.quantity;
  const float range = mode == ViewMode::lattice
                          ? error_range(*view.request.frame, view.request.options)
                          : view.range;
  const std::array<std::string, 7> captions{"",
                                            "speed, fine cells per frame",
                                            "vorticity, per frame",
                                            "divergence, per frame",
                                            "speed of the detail, fine cells per frame",
                                            "RMS match error, fine cells per frame",
                                            view.request.options.channel};
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const auto text = [&](const std::string& words, float right) {
    canvas.AddText({right - text_width(words), area.min.y}, packed_colour(theme::faint_text),
                   words.c_str());
    return right - text_width(words) - em(0.4F);
  };
  if (mode == ViewMode::lattice && view.request.options.by_origin) {
    text("each patch of the result is copied from the place of its colour in the source",
         area.max.x);
    return;
  }
  if (view.panes[View::result]->volume) {
    text(fmt::format("where the vorticity is above about {:.2g} per frame", 1.3F * range),
         area.max.x);
    return;
  }
  const float right = text(fmt::format("{:.3g}", range), area.max.x);
  const float left = right - em(10);
  for (int stop = 0; stop < 4; ++stop) {
    const float from = static_cast<float>(stop) / 4;
    const ImU32 a = quantity_colour(quantity, from);
    const ImU32 b = quantity_colour(quantity, from + 0.25F);
    canvas.AddRectFilledMultiColor({std::lerp(left, right, from), area.min.y + em(0.2F)},
                                   {std::lerp(left, right, from + 0.25F), area.min.y + em(0.85F)},
                                   a, b, b, a);
  }
  text(captions[static_cast<int>(mode)],
       text(has_sign(quantity) ? fmt::format("−{:.3g}", range) : "0", left - em(0.4F)) - em(0.8F));
}

void inspect(Workspace& workspace, const View& view, std::size_t place,
             std::span<const Projection> projections) {
  const Projection& projection = projections[place];
  const Pane& pane = *view.panes[place];
  const std::optional<vec3> point =
      projection.is_flat() ? projection.to_grid(ImGui::GetMousePos(), projection.anchor())
                           : smoke_under_mouse(*pane.volume, projection);
  if (!point || !pane.grid.cells().contains(glm::floor(*point))) return;
  const ivec3 cell(*point);

  // In a corner of another view, where it hides neither the patch nor its match.
  const Rect& aside = projections[place == View::target ? View::source : View::target].area();
  ImGui::SetNextWindowPos({aside.min.x + em(0.3F), aside.max.y - em(0.3F)}, ImGuiCond_Always,
                          {0, 1});
  ImGui::BeginTooltip();
  show_text(fmt::format("cell {}, {}{}", cell.x, cell.y,
                        pane.grid.dim() == 3 ? fmt::format(", {}", cell.z) : ""),
            theme::faint_text);
  for (const std::string& line : readout(view, pane, projection.plane(), *point)) {
    show_text(line);
    workspace.shown_items.insert(line);
  }
  ImGui::EndTooltip();
  if (place == View::result && view.request.methods.empty())
    show_patch(*view.request.frame, cell, projection, projections[View::source]);
}

}  // namespace billow
