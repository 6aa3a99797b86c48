// Prints which patches of the source `transfer` uses, and how much detail reaches the plume's cap.
// Each argument is a setting for plume-3d, and gets a row.
#include <fmt/format.h>

#include <cmath>
#include <glm/vec4.hpp>

#include "analysis/relief.hpp"
#include "methods/patches/lattice.hpp"
#include "pipeline/smoke/smoke_pipeline.hpp"
#include "preset/preset_file.hpp"

namespace billow {
namespace {

double squared_speed(const FaceField& velocity, ivec3 cell) {
  double square = 0;
  for (const Field& u : velocity) square += u[cell] * u[cell];
  return square;
}

/// Returns the highest cell of dense smoke in each column that has any, in the top third of the
/// smoke.
std::vector<ivec3> cap_of(const Field& density) {
  constexpr float dense = 0.1F;
  std::vector<ivec3> tops;
  Box floor = density.samples();
  floor.hi.y = 1;
  int highest = 0;
  for_each_cell(floor, [&](ivec3 cell) {
    for (cell.y = density.samples().hi.y - 1; cell.y > 0 && density[cell] < dense;) --cell.y;
    tops.push_back(cell);
    highest = std::max(highest, cell.y);
  });
  std::erase_if(tops, [&](ivec3 cell) { return 3 * cell.y < 2 * highest; });
  return tops;
}

double rms_speed(const FaceField& velocity, std::span<const ivec3> cells) {
  double squares = 0;
  for (const ivec3 cell : cells) squares += squared_speed(velocity, cell);
  return std::sqrt(squares / static_cast<double>(cells.size()));
}

/// Returns the share of the source's smoke that is copied at all, the share of the cap that is
/// copied from outside that smoke, the detail on the cap over that on the source's, and the crown.
glm::dvec4 measure(SmokePipeline& pipeline) {
  const Preset& preset = pipeline.preset();
  const FlowFrame source = pipeline.source().value();
  const Field& smoke = source.density;
  const float threshold = preset.options<TransferOptions>().mask_threshold;
  const PatchLattice lattice =
      PatchLattice::saved_in(pipeline.method().save(), preset.fine_grid()).value();
  const TileMap& tiles = lattice.tiles();

  Field is_copied(smoke.grid());
  for_each_cell(tiles.tiles(), [&](ivec3 tile) {
    if (const std::optional<ivec3> offset = lattice.offset(tile))
      for_each_cell(tiles.cells_of(tile), [&](ivec3 cell) { is_copied[cell + *offset] = 1; });
  });
  double smoky = 0;
  double copied = 0;
  for_each_cell(smoke.samples(), [&](ivec3 cell) {
    if (smoke[cell] <= threshold) return;
    ++smoky;
    copied += is_copied[cell];
  });

  const std::vector<ivec3> cap = cap_of(pipeline.method().density());
  const auto from_clear_air = std::ranges::count_if(cap, [&](ivec3 cell) {
    return smoke[cell + lattice.offset(cell / tiles.tile_size()).value()] <= threshold;
  });
  SourceBands bands(smoke.grid(), preset.motion_factor());
  bands.update(source, {});
  return {copied / smoky, static_cast<double>(from_clear_air) / static_cast<double>(cap.size()),
          rms_speed(*pipeline.method().detail(), cap) / rms_speed(bands.high(), cap_of(smoke)),
          measure_relief(pipeline.method().density()).crown};
}

void print_row(const std::string& setting) {
  SmokePipeline pipeline(load_preset("plume-3d", {setting}));
  constexpr std::array judged{67, 78, 89, 100};
  glm::dvec4 mean(0);
  for (int frame = 1; frame <= judged.back(); ++frame) {
    pipeline.advance();
    if (std::ranges::count(judged, frame) > 0) mean += measure(pipeline) / double{judged.size()};
  }
  fmt::print("| `{}` | {:.0f} % | {:.0f} % | {:.2f} | {:.1f} |\n", setting, 100 * mean[0],
             100 * mean[1], mean[2], mean[3]);
}

}  // namespace
}  // namespace billow

int main(int argc, char** argv) try {
  std::vector<std::string> settings(argv + 1, argv + argc);
  if (settings.empty())
    settings = {"transfer.liveliness=0", "transfer.beta=0", "transfer.liveliness=2"};
  fmt::print(
      "| Setting | Source's smoke in use | Cap from clear air | Detail on the cap | crown |\n");
  fmt::print("|---|---|---|---|---|\n");
  for (const std::string& setting : settings) billow::print_row(setting);
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
  return 1;
}
