#include "figure/patch_overlays.hpp"

#include <glm/common.hpp>

#include "methods/library/options.hpp"
#include "methods/library/patch_synthesis.hpp"
#include "methods/patches/lattice.hpp"

namespace billow {
namespace {

/// All lines of a 2D cage, and the twelve edges of a 3D one.
void draw_cage(Drawing& drawing, const Cage& cage, float scale, Paint colour,
               const Projection& projection) {
  for_each_cell(cage.vertex_box(), [&](ivec3 vertex) {
    for (int axis = 0; axis < cage.dim(); ++axis) {
      const ivec3 across = vertex * (1 - unit(axis));
      const bool is_edge = across % Cage::cells == ivec3(0);
      if (vertex[axis] == Cage::cells || (cage.dim() == 3 && !is_edge)) continue;
      drawing.line(projection.to_screen(scale * cage[vertex]),
                   projection.to_screen(scale * cage[vertex + unit(axis)]), colour,
                   drawing.em(is_edge ? 0.08F : 0.03F));
    }
  });
}

/// The RMS mismatch of a patch, in fine cells per frame.
float error_of(const PatchMatch& match, const Box& patch) {
  return std::sqrt(match.energy() / static_cast<float>(patch.volume()));
}

/// Returns a colour whose hue goes once around as the place rises through the domain, and which
/// pales from left to right.
Paint colour_of_place(vec3 fraction, const Plane& plane) {
  const vec3 turns = glm::fract(fraction[plane.upward()] + vec3(0, 2, 1) / 3.0F);
  const vec3 hue = glm::clamp(glm::abs(6.0F * turns - 3.0F) - 1.0F, 0.0F, 1.0F);
  const float paleness = 0.6F * std::clamp(2.5F * fraction[plane.across()] - 0.75F, 0.0F, 1.0F);
  return {glm::mix(hue, vec3(1), paleness), 1};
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

}  // namespace

Box in_result(const Box& fine, const Frame& frame, const Projection& result) {
  const int ratio = result.grid().size().x / frame.preset().fine_grid().size().x;
  return {fine.lo * ratio, fine.hi * ratio};
}

/// The usual range doubles until it holds the errors of most patches, as in a fast fire.
std::optional<float> error_range(const View& view) {
  const auto lattice =
      PatchLattice::saved_in(view.frame().result, view.frame().preset().fine_grid());
  if (!lattice) return std::nullopt;
  std::vector<float> errors{0};
  const TileMap& tiles = lattice->tiles();
  for_each_cell(tiles.tiles(), [&](ivec3 tile) {
    if (const std::optional<PatchMatch>& match = lattice->matches()[tiles.index(tile)])
      errors.push_back(error_of(*match, tiles.cells_of(tile)));
  });
  const auto median = errors.begin() + std::ssize(errors) / 2;
  std::ranges::nth_element(errors, median);
  float range = 1.25F;
  while (*median > 0.75F * range) range *= 2;
  return range * view.request.options.range_scale;
}

void draw_patches(Drawing& drawing, const View& view, std::size_t place,
                  const Projection& projection) {
  const PaneSubject& subject = view.subjects[place];
  const Frame& frame = *subject.run.frame;
  const PatchColours colours = view.request.options.patches;
  const bool in_source = subject.part == PanePart::source && colours == PatchColours::origin;
  if (subject.part != PanePart::result && !in_source) return;
  const float range = error_range(view).value_or(1);
  const vec3 size(frame.preset().fine_grid().size());
  for_patches_in(frame, projection.plane(), [&](const Box& patch, const PatchMatch& match) {
    const Box box = in_source ? patch.shifted(match.offset) : in_result(patch, frame, projection);
    const Rect area = projection.rect_of(box.lo, box.hi);
    Paint border = faded(theme::text, 0.2F);
    if (colours == PatchColours::error)
      drawing.fill(area, Paint(colour_of(Quantity::speed, error_of(match, patch) / range), 0.62F));
    if (colours == PatchColours::origin) {
      border = colour_of_place(patch.middle() / size, projection.plane());
      drawing.fill(area, faded(border, 0.4F));
    }
    drawing.outline(area, border, drawing.em(0.0625F));
  });
}

void draw_cages(Drawing& drawing, const Frame& frame, const Projection& projection) {
  const Preset& preset = frame.preset();
  const auto scale = static_cast<float>(preset.factor());
  const int normal = projection.plane().normal;
  const bool is_slice = projection.is_flat() && projection.grid().dim() == 3;
  for (const TrackedPatch& patch : PatchSynthesis::patches_of(frame.result)) {
    const float off_plane =
        std::abs(patch.cage.centre()[normal] - projection.anchor()[normal] / scale);
    if (is_slice && off_plane > static_cast<float>(preset.options<LibraryOptions>().patch) / 4)
      continue;
    const bool is_coming = frame.stats.frame < patch.born;
    const bool is_going = patch.retired != TrackedPatch::never;
    const Paint& colour = is_coming ? theme::green : (is_going ? theme::amber : theme::accent);
    draw_cage(drawing, patch.cage, scale, faded(colour, 0.7F * patch.weight), projection);
  }
}

}  // namespace billow
