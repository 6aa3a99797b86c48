#include "methods/transfer/blend/potential_blending.hpp"

#include "methods/patches/blend_patches.hpp"

namespace billow {
namespace {

/// The potential of one frame's high band, with the two values that decide the band split.
struct HighBandPotential final : SourceAnalysis {
  std::size_t bytes() const override { return potential.bytes(); }

  int factor = 0;
  float detail_scale = 0;
  Potential potential;
};

}  // namespace

PotentialBlending::PotentialBlending(const FineSmoke& smoke, const Grid& source, int factor,
                                     const TransferOptions& options)
    : smoke_(smoke), source_grid_(source), factor_(factor), options_(options) {
  // An estimate counts the solver, and the potential of one frame.
  if (MemoryLedger::is_open()) solver_.emplace(source, factor);
  MemoryLedger::expect(pair_count(source.dim()) * field_bytes(source));
}

int PotentialBlending::reach() const { return blend_overlap(options_); }

std::shared_ptr<const SourceAnalysis> PotentialBlending::analyse_source(
    const FlowFrame& source, const std::shared_ptr<const SourceAnalysis>& cached) {
  const auto* known = dynamic_cast<const HighBandPotential*>(cached.get());
  if (known != nullptr && known->factor == factor_ && known->detail_scale == options_.detail_scale)
    return cached;
  auto found = std::make_shared<HighBandPotential>();
  found->factor = factor_;
  found->detail_scale = options_.detail_scale;
  found->potential = Potential(source_grid_);
  if (!solver_) solver_.emplace(source_grid_, factor_);
  solver_->solve(source, options_.detail_scale, found->potential);
  return found;
}

void PotentialBlending::stitch(const MatchedPatches& patches, FaceField& detail,
                               MethodReport& /*report*/, StageTimer& timer) {
  timer.finish("search");
  const auto* source = dynamic_cast<const HighBandPotential*>(patches.analysis);
  if (source == nullptr) throw std::logic_error("seams=blend needs the source's potential");
  Scratch<Potential> blended(smoke_.pool(), smoke_.grid(), patches.region);
  blend_patches(patches.lattice, patches.search.prefiltered(source->potential.components()),
                SampleSite::edges, options_.strength * patches.source.scale(), reach(),
                patches.region, blended.components());
  smoke_.take_curl(patches.region, blended, detail);
  timer.finish("seam_solve");
}

}  // namespace billow
