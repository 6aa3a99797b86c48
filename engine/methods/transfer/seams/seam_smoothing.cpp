#include "methods/transfer/seams/seam_smoothing.hpp"

#include "grid/calculus.hpp"
#include "methods/patches/search.hpp"

namespace billow {

SeamSmoothing::SeamSmoothing(const FineSmoke& smoke, const TransferOptions& options)
    : smoke_(smoke), options_(options), seams_(smoke.grid()) {
  if (!searches_seams()) return;
  const Grid& grid = smoke.grid();
  rounded_detail_ = RoundedVorticity(grid);
  smoke.pool().reserve(grid, grid.dim());
  // The seams' cells have three vectors of the solve, and some of them a boundary patch.
  constexpr double usual_share_of_seams = 0.6;
  const double patches = sizeof(BoundaryPatches::Entry) / std::pow(options.seam_stride, grid.dim());
  MemoryLedger::expect(usual_share_of_seams * field_bytes(grid) *
                       (3 * grid.dim() + patches / sizeof(float)));
}

int SeamSmoothing::reach() const {
  return std::max((options_.seam_width + 1) / 2, options_.seam_patch / 2) + 1;
}

void SeamSmoothing::stitch(const MatchedPatches& patches, FaceField& detail, MethodReport& report,
                           StageTimer& timer) {
  copy_patches(patches, smoke_, detail);
  timer.finish("search");
  if (searches_seams()) {
    report.energies[seam_energy_name] =
        smooth_seams(patches.search.seam_source(patches.lattice, patches.source.high()),
                     patches.region, detail, timer);
  }
  smoke_.zone_weights().apply(patches.region, detail);
}

std::vector<double> SeamSmoothing::smooth_seams(const SeamSource& source, const Region& region,
                                                FaceField& detail, StageTimer& timer) {
  // Mark the band Ω around the borders, and give it boundary patches that start at the matches of
  // their narrow patches. That is mostly serial, so the source is prepared meanwhile.
  const auto place_boundary_patches = [&] {
    seams_.update(source.lattice.tiles(), options_.seam_width, smoke_.obstacles(),
                  smoke_.scene().open, region);
    boundary_patches_.place(seams_, source.lattice, region, options_, source.reach);
  };
  Rounding rounding;
  const auto prepare_source = [&] {
    source.compute();
    const Box patch = box_around(ivec3(0), options_.seam_patch, detail.grid());
    rounding = round_vorticity(source.vorticity, patch.volume() * source.vorticity.components(),
                               source.rounded);
  };
  run_tasks(2, [&](int task) { task == 0 ? place_boundary_patches() : prepare_source(); });

  Scratch<FaceField> vorticity_misfit(smoke_.pool(), detail.grid(), region);  // It is ω̄ − ω.
  std::vector<double> energies;
  for (int iteration = 0; iteration < options_.seam_iterations; ++iteration) {
    // With U_h fixed, move each boundary patch to the most similar vorticity in the source.
    compute_vorticity(detail, region, rounding, rounded_detail_);
    boundary_patches_.search(rounded_detail_, source.rounded);
    const double energy =
        boundary_patches_.vote(detail, source.vorticity, region, vorticity_misfit) +
        options_.gamma * squared_divergence(detail, region);
    if (iteration == 0) energies.push_back(energy);
    timer.finish("seam_search");

    // With the matches fixed, solve Eq. 4 for U_h in Ω.
    const SeamSystem::Outcome outcome = seam_system_.solve(
        seams_.blocks(), options_.gamma, options_.seam_tolerance, region, vorticity_misfit, detail);
    energies.push_back(std::max(energy - outcome.energy_drop, 0.0));
    timer.finish("seam_solve");
  }
  return energies;
}

}  // namespace billow
