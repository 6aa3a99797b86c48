#include "gui/views/overlays.hpp"
#include "gui/widgets/theme.hpp"
#include "methods/library/options.hpp"
#include "methods/library/patch_synthesis.hpp"

namespace billow {
namespace {

/// All lines of a 2D cage, and the twelve edges of a 3D one.
void draw_cage(const Cage& cage, float scale, ImU32 colour, const Projection& projection) {
  for_each_cell(cage.vertex_box(), [&](ivec3 vertex) {
    for (int axis = 0; axis < cage.dim(); ++axis) {
      const ivec3 across = vertex * (1 - unit(axis));
      const bool is_edge = across % Cage::cells == ivec3(0);
      if (vertex[axis] == Cage::cells || (cage.dim() == 3 && !is_edge)) continue;
      ImGui::GetWindowDrawList()->AddLine(projection.to_screen(scale * cage[vertex]),
                                          projection.to_screen(scale * cage[vertex + unit(axis)]),
                                          colour, em(is_edge ? 0.08F : 0.03F));
    }
  });
}

}  // namespace

void draw_cages(const Frame& frame, const Projection& projection) {
  const Preset& preset = frame.preset();
  const auto scale = static_cast<float>(preset.upres);
  const int normal = projection.plane().normal;
  const bool is_slice = projection.is_flat() && projection.grid().dim() == 3;
  for (const TrackedPatch& patch : PatchSynthesis::patches_of(frame.result)) {
    const float off_plane =
        std::abs(patch.cage.centre()[normal] - projection.anchor()[normal] / scale);
    if (is_slice && off_plane > static_cast<float>(preset.options<LibraryOptions>().patch) / 4)
      continue;
    const bool is_coming = frame.stats.frame < patch.born;
    const bool is_going = patch.retired != TrackedPatch::never;
    const ImVec4& colour = is_coming ? theme::green : (is_going ? theme::amber : theme::accent);
    draw_cage(patch.cage, scale, packed_colour(colour, 0.7F * patch.weight), projection);
  }
}

}  // namespace billow
