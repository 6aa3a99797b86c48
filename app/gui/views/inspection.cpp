#include <fmt/format.h>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "figure/patch_overlays.hpp"
#include "gui/views/controls_in_views.hpp"
#include "gui/widgets/theme.hpp"
#include "gui/widgets/window_drawing.hpp"
#include "methods/patches/lattice.hpp"
#include "methods/patches/options.hpp"
#include "model/labels.hpp"

namespace billow {
namespace {

/// Outlines the patch and its match, and adds their terms to the tooltip.
void show_patch(Drawing& drawing, const Frame& frame, ivec3 cell, const Projection& result,
                const Projection& source) {
  const std::optional<PatchLattice> lattice =
      PatchLattice::saved_in(frame.result, frame.preset().fine_grid());
  if (!lattice) return;
  const TileMap& tiles = lattice->tiles();
  const ivec3 tile =
      cell * frame.preset().fine_grid().size() / result.grid().size() / tiles.tile_size();
  const std::optional<PatchMatch>& match = lattice->matches()[tiles.index(tile)];
  if (!match) return;
  const Preset& preset = frame.preset();
  const Box patch = tiles.cells_of(tile);
  const Box coarse =
      broad_patch_around(patch, preset.motion_factor(),
                         preset.options<TransferOptions>().broad_patch, preset.target.grid);
  const Box broad{coarse.lo * preset.motion_factor(), coarse.hi * preset.motion_factor()};
  const auto within = [&](const Projection& pane, const Box& box, Paint colour) {
    drawing.push_clip(pane.area());
    pane.outline(drawing, box, faded(theme::canvas, 0.7F), em(0.25F));
    pane.outline(drawing, box, colour, em(0.1F));
    drawing.pop_clip();
  };
  within(result, in_result(broad, frame, result), theme::accent);
  within(result, in_result(patch, frame, result), theme::amber);
  within(source, broad.shifted(match->start), theme::accent);
  within(source, match->window.shifted((patch.lo + patch.hi) / 2), theme::green);
  within(source, patch.shifted(match->offset), theme::amber);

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
  const std::array terms = term_labels(preset);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    show_text(terms[i], theme::faint_text);
    ImGui::SameLine(em(8.5F));
    show_text(fmt::format("{:.4g}", match->terms[i]));
  }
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

/// Returns the place of the source that the result at `place` is made from, if that is on show.
std::optional<std::size_t> place_of_source(const View& view, std::size_t place) {
  const std::size_t runs = view.request.runs.size();
  if (runs == 0)
    return place == View::result ? std::optional<std::size_t>(View::source) : std::nullopt;
  return place < runs && view.request.with_sources ? std::optional(runs + place) : std::nullopt;
}

}  // namespace

void inspect(Workspace& workspace, const View& view, std::size_t place,
             std::span<const Projection> projections) {
  if (!view.panes[place]) return;
  const Projection& projection = projections[place];
  const Pane& pane = *view.panes[place];
  const std::optional<vec3> point =
      projection.is_flat() ? projection.to_grid(ImGui::GetMousePos(), projection.anchor())
                           : smoke_under_mouse(*pane.volume, projection);
  if (!point || !pane.grid.cells().contains(glm::floor(*point))) return;
  const ivec3 cell(*point);

  // It lies in a corner of the views that is far from the mouse, and grows into them from there.
  const Rect& whole = workspace.item_rects["views"];
  WindowDrawing drawing;
  const bool is_left = projection.area().min.x > whole.min.x + em(1);
  ImGui::SetNextWindowPos(
      {is_left ? whole.min.x + em(0.3F) : whole.max.x - em(0.3F), whole.max.y - em(0.3F)},
      ImGuiCond_Always, {is_left ? 0.0F : 1.0F, 1});
  ImGui::BeginTooltip();
  show_text(fmt::format("cell {}, {}{}", cell.x, cell.y,
                        pane.grid.dim() == 3 ? fmt::format(", {}", cell.z) : ""),
            theme::faint_text);
  for (const std::string& line : readout(view, pane, projection.plane(), *point)) {
    show_text(line);
    workspace.shown_items.insert(line);
  }
  if (const std::optional<std::size_t> source = place_of_source(view, place))
    show_patch(drawing, *view.subjects[place].run.frame, cell, projection, projections[*source]);
  const Point corner = ImGui::GetWindowPos();
  workspace.mark("inspection", {corner, corner + Point(ImGui::GetWindowSize())});
  ImGui::EndTooltip();
}

}  // namespace billow
