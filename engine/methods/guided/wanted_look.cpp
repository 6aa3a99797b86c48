#include "methods/guided/wanted_look.hpp"

#include <cmath>

#include "grid/downsample.hpp"
#include "grid/filter.hpp"
#include "methods/patches/options.hpp"

namespace billow {
namespace {

// These are of a developed plume, simulated with mapped transport.
ByRelief<float> usual_relief(int dim) {
  return dim == 2 ? ByRelief<float>{0.17F, 0.22F, 0.24F} : ByRelief<float>{0.25F, 0.3F, 0.3F};
}
float usual_veil(int dim) { return dim == 2 ? 0.25F : 0.45F; }

/// Gives each block of the result the relief of the source's block that it is matched with.
ReliefMap matched_relief(const ReliefMap& source, const PatchLattice& matches, const Grid& blocks) {
  ReliefMap matched{Field(blocks), Field(blocks)};
  for_each_cell(Region(blocks.cells()), [&](ivec3 block) {
    const ivec3 middle = matches.tiles().grid().cells().nearest(block * block_size +
                                                                blocks.each_axis(block_size / 2));
    const std::optional<ivec3> offset = matches.offset(middle / matches.tiles().tile_size());
    if (!offset) return;
    const ivec3 there = source.areas.samples().nearest((middle + *offset) / block_size);
    matched.areas[block] = source.areas[there];
    matched.angles[block] = source.angles[there];
  });
  return matched;
}

}  // namespace

LookChooser::LookChooser(const SmokeSetup& run)
    : blocks_(run.fine_grid().coarsened(block_size)),
      options_(run.options<GuidedOptions>()),
      strength_(run.options<TransferOptions>().strength),
      is_still_(run.has_still_source()) {
  if (options_.example > 0) meter_.emplace(run.source.grid, ScratchPool());
}

WantedLook LookChooser::usual() const {
  WantedLook look{.veil = usual_veil(blocks_.dim()) / (1 + options_.sharpness),
                  .sharpness = options_.sharpness};
  for (int octave = 0; octave < relief_octaves; ++octave) {
    // Relief grows about as the square root of the eddies' speed.
    const float speed = strength_ * std::exp2(options_.tilt * static_cast<float>(octave - 1));
    look.relief[octave] = usual_relief(blocks_.dim())[octave] * std::sqrt(speed);
    look.deviations[octave] = Field(blocks_);
  }
  return look;
}

WantedLook LookChooser::wanted(const FlowFrame& source, const PatchLattice& matches) {
  if (!source_ || !is_still_) source_ = look_of(source);
  const auto learn = [&](float of_source, float usually) {
    return of_source > 0 ? std::pow(of_source / usually, options_.example) : 1;
  };
  WantedLook look = usual();
  const int dim = blocks_.dim();
  look.veil *= learn(source_->veil, usual_veil(dim));
  look.sharpness = std::max(usual_veil(dim) / look.veil - 1, 0.0F);
  for (int octave = 0; octave < relief_octaves; ++octave) {
    look.relief[octave] *= learn(source_->relief[octave].mean(), usual_relief(dim)[octave]);
    // The matches change from one patch to the next, so only their trend counts.
    constexpr float passes = 4;
    Field& deviations = look.deviations[octave];
    deviations = matched_relief(source_->relief[octave], matches, blocks_).deviations(passes);
    for_each_cell(Region(blocks_.cells()),
                  [&](ivec3 block) { deviations[block] *= options_.example; });
  }
  return look;
}

Look LookChooser::look_of(const FlowFrame& source) const {
  // Streaks lie along the flow that carries the eddies, and not along the eddies.
  FaceField flow(source.density.grid().coarsened(block_size));
  downsample(source.velocity, block_size, Region(flow.grid().all_samples()), flow);
  for (Field& faces : flow) smooth(faces, 2);
  return meter_->measure(source.density, Region(source.density.samples()), flow);
}

}  // namespace billow
