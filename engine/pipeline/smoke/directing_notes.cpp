#include "pipeline/smoke/directing_notes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "formats/text.hpp"
#include "import/shapes/shape_series.hpp"
#include "parameters/keyed.hpp"
#include "preset/parameters.hpp"
#include "solver/placing.hpp"

namespace billow {
namespace {

bool is_always_outside(const Shape& shape, const FlowSettings& flow, int frames) {
  // Each frame of a sequence takes a while to sample, so only a few are looked at.
  constexpr std::array shares{0, 4, 8, 2, 6};
  return std::ranges::all_of(shares, [&](int eighths) {
    const Solid solid = place_solid(shape, flow.grid, {.frame = 1 + (frames - 1) * eighths / 8},
                                    flow.scene.context);
    return solid.bounds(0).clipped(flow.grid.cells()).empty();
  });
}

std::string describe_world(const FlowSettings& flow) {
  const glm::dmat4 to_world = glm::inverse(flow.scene.context.world_to_domain.front());
  glm::dvec3 lo(std::numeric_limits<double>::max());
  glm::dvec3 hi = -lo;
  for_each_cell({ivec3(0), ivec3(2)}, [&](ivec3 corner) {
    const glm::dvec3 point = to_world * glm::dvec4(corner, 1);
    lo = glm::min(lo, point);
    hi = glm::max(hi, point);
  });
  return fmt::format(
      ", which reaches from [{:.3g}, {:.3g}, {:.3g}] to [{:.3g}, {:.3g}, {:.3g}] in the world. "
      "Check the shape's unit, and which of its axes is up",
      lo.x, lo.y, lo.z, hi.x, hi.y, hi.z);
}

void note_on_shape(const SmokeShot& shot, const std::string& key, const Shape& shape,
                   std::vector<std::string>& notes) {
  const FlowSettings& flow = shot.setup().target;
  if (is_always_outside(shape, flow, shot.frames()))
    notes.push_back(fmt::format("{} lies outside the domain{}", key,
                                shape.space == Space::world ? describe_world(flow) : ""));
  const ShapeSeries* files = shot.files().of_shape(shape).get();
  if (files == nullptr || files->numbers().size() < 2) return;
  const auto wanted_at = [&](int frame) {
    return shot.number_of(frame) + at_frame(shape, shot.number_of(frame)).frame_offset;
  };
  const auto [first, last] = std::minmax({wanted_at(1), wanted_at(shot.frames())});
  if (last < files->numbers().front() || first > files->numbers().back())
    notes.push_back(
        fmt::format("{} stands still, as its files are numbered {} to {} and the run asks for {} "
                    "to {}; its frame_offset shifts them",
                    key, files->numbers().front(), files->numbers().back(), first, last));
}

std::vector<std::string> keyed_beyond_the_run(const SmokeShot& shot) {
  Preset preset = shot.preset();
  std::vector<std::string> keys;
  for (const Parameter& parameter : parameters_of(preset)) {
    const Keyframes* curve = keyframes_of(parameter);
    if (curve != nullptr && curve->keys.size() > 1 &&
        (curve->keys.back().frame < shot.number_of(1) ||
         curve->keys.front().frame > shot.number_of(shot.frames())))
      keys.push_back(parameter.key);
  }
  return keys;
}

}  // namespace

std::vector<std::string> notes_on_directing(const SmokeShot& shot) {
  std::vector<std::string> notes;
  for (const auto& shape : shot.files().shapes) {
    if (shape->first().is_open)
      notes.push_back(fmt::format(
          "The mesh {} is open, so what encloses no space is a sheet of the shape's thickness",
          shape->path()));
  }
  // A replay has its bake's shapes and keyframes, also for a part of its frames.
  if (shot.preset().is_replay()) return notes;
  RunSettings(shot.setup()).for_each_shape([&](const std::string& key, const Shape& shape) {
    if (!key.starts_with("source.")) note_on_shape(shot, key, shape, notes);
  });
  if (const std::vector<std::string> keys = keyed_beyond_the_run(shot); !keys.empty())
    notes.push_back(fmt::format("The keyframes of {} all lie outside the frames {} to {}",
                                shortened(listed(keys, "and"), 200), shot.number_of(1),
                                shot.number_of(shot.frames())));
  return notes;
}

}  // namespace billow
